#version 450
#include "sort.glsl"
