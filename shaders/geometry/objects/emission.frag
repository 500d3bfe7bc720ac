#version 450
#include "emission.glsl"
