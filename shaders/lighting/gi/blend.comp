#version 450
#define DISTANCE_FORMAT rg16f
#include "blend.glsl"
