#version 450
#include "patch.glsl"

// Vulkan's domain has its origin at the upper left, so with u along X and v along Z this faces up.
layout(quads, equal_spacing, ccw) in;

layout(location = 0) in vec3 corner_and_side[];
layout(location = 0) out vec2 point;
// Neighbouring patches may be drawn by different variants.
invariant gl_Position;

void main() {
    point = ground_point(corner_and_side[0].xy + gl_TessCoord.xy * corner_and_side[0].z);
    gl_Position = ground_clip_position(point);
}
