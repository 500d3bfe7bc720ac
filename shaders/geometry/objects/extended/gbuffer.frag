#version 450
#define EXTENDED
#include <geometry/objects/gbuffer.glsl>
