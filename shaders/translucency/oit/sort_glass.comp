#version 450
#define WITH_GLASS
#include "sort.glsl"
