#version 450
// A standard surface, drawn where an extended one may have left its occlusion.
#define WRITES_OCCLUSION
#include "gbuffer.glsl"
