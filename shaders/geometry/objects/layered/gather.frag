#version 450
#define EXTENDED
#define LAYERED
#include <translucency/oit/gather.glsl>
