#ifndef MEADOW_GLSL
#define MEADOW_GLSL
// Where grass grows, and the colour that the blades and the ground under them share.
#include <common/noise.glsl>
#include <environment/sky/sky.glsl>

layout(binding = 18) uniform Meadow {
    // Spheres that the blades lean away from.
    vec4 partings[4];
    vec3 ground_square;
    float height;
    vec3 color;
    float flowers;
    vec3 dry_color;
    // The side of a square of blades, and how many it has.
    float square;
    float blades;
    // All blades stand within this distance, and beyond it their number falls with its square.
    float dense_range;
    float range;
    float _pad;
    vec4 flower_colors[2];
} meadow;

// Over the ground's square: how tall the grass grows.
layout(binding = 19) uniform sampler2D grass_map;

vec3 grass_color(vec2 point) {
    float dryness = 0.42 + 0.25 * noise(point * 0.031) + 0.3 * noise(NEXT_OCTAVE * point * 0.07) + 0.2 * noise(point * 0.71);
    return mix(meadow.color, meadow.dry_color, saturate(dryness));
}

// Flowers grow in drifts, each of one kind: the first where this is well above zero, and the second well below.
float flower_drift(vec2 point) {
    return noise(point * 0.17 + 40.0);
}

vec3 flower_color(float drift) {
    return drift > 0.0 ? meadow.flower_colors[0].rgb : meadow.flower_colors[1].rgb;
}

// Blades stand up into a low sun and are lit through, so a meadow is far brighter than level ground.
vec3 grass_normal(vec2 ground_slope) {
    return safe_normalize(vec3(-ground_slope.x, 1.0, -ground_slope.y) + sky.to_sun * 0.6);
}

#endif
