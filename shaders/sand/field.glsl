#ifndef FIELD_GLSL
#define FIELD_GLSL
// The window of footprints. It wraps round its image, so it can move without anything being copied.
#include <common/math.glsl>

layout(binding = 9) uniform Field {
    vec3 color;
    float ground_width;
    vec2 window_center;
    float window_width;
    // The wanted length on screen of a triangle's edge, as an angle.
    float edge_angle;
} field;

// Height above the ground, its slope along X and Z, and how trodden the sand is.
layout(binding = 10) uniform sampler2D prints;

vec4 print_at(vec2 point) {
    vec2 outward = abs(point - field.window_center) / field.window_width;
    return textureLod(prints, point / field.window_width, 0.0) * fade_out(0.42, 0.48, max(outward.x, outward.y));
}

#endif
