#version 450
#define EXTENDED
#include <geometry/objects/emission.glsl>
