#version 450
// For a device that cannot store to two channels.
#define DISTANCE_FORMAT rgba16f
#include "blend.glsl"
