#ifndef PLACEMENT_GLSL
#define PLACEMENT_GLSL
// A vertex's position and its instance's transform: all that a depth-only pass needs.

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec4 in_row0;
layout(location = 2) in vec4 in_row1;
layout(location = 3) in vec4 in_row2;

vec3 placed(vec3 position) {
    return vec4(position, 1.0) * mat3x4(in_row0, in_row1, in_row2);
}

#endif
