#version 450
#include "gather.glsl"
