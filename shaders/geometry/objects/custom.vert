#version 450
// For a surface shader.
#define WITH_POSITIONS
#include "mesh.glsl"
