#version 450
// For the shadow of a surface shader that cuts holes.
#define WITH_POSITIONS
#define FOR_SHADOW_MAP
#include "mesh.glsl"
