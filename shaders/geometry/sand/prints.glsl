#ifndef PRINTS_GLSL
#define PRINTS_GLSL
// The window of footprints. It wraps round its image, so it can move without anything being copied.
#include <common/math.glsl>
#include <geometry/terrain/field.glsl>

// Height above the ground, its slope along X and Z, and how trodden the sand is.
layout(binding = 10) uniform sampler2D prints;

vec4 print_at(vec2 point) {
    vec2 outward = abs(point - field.window_center) / field.window_width;
    float share = fade_out(0.42, 0.48, max(outward.x, outward.y));
    if (share <= 0.0) return vec4(0.0);
    return textureLod(prints, point / field.window_width, 0.0) * share;
}

#endif
