#version 450
#define EXTENDED
#define FOR_SHADOW_MAP
#include <geometry/objects/mesh.glsl>
