#version 450
#define EXTENDED
#define LAYERED
#include <geometry/objects/gbuffer.glsl>
