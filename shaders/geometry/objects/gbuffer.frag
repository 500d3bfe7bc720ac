#version 450
#include "gbuffer.glsl"
