#version 450
#define EXTENDED
#include <geometry/objects/shadow.glsl>
