#version 450
// Meters the picture's centre-weighted geometric mean, and moves the exposure toward what would make that middle grey.
#include <common/math.glsl>

layout(local_size_x = 64) in;

layout(binding = 8) uniform sampler2D scene;
layout(binding = 9) buffer Exposure { float stops; } exposure;

layout(push_constant) uniform Adaptation {
    vec2 range;
    float strength;
    // Of the way there, to go in this frame.
    float share;
} adaptation;

const uint SIDE = 64u;

shared vec2 rows[SIDE];

void main() {
    uint row = gl_LocalInvocationIndex;
    vec2 sum = vec2(0.0);
    for (uint column = 0u; column < SIDE; column++) {
        vec2 uv = (vec2(column, row) + 0.5) / float(SIDE);
        float light = min(luminance(textureLod(scene, uv, 0.0).rgb), HALF_MAX);
        // Black says nothing about the light.
        if (light > 1e-6) sum += vec2(log2(light), 1.0) * exp(-5.0 * dot(uv - 0.5, uv - 0.5));
    }
    rows[row] = sum;
    barrier();
    if (row > 0u) return;
    for (uint other = 1u; other < SIDE; other++) sum += rows[other];
    float wanted = sum.y > 0.0 ? (log2(0.18) - sum.x / sum.y) * adaptation.strength : 0.0;
    exposure.stops = mix(exposure.stops, clamp(wanted, adaptation.range.x, adaptation.range.y), adaptation.share);
}
