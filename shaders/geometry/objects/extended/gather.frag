#version 450
#define EXTENDED
#include <translucency/oit/gather.glsl>
