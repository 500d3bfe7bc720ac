#ifndef TURF_GLSL
#define TURF_GLSL
// Where turf covers the sand, and the colour that the ground and the blades on it share.
#include <common/noise.glsl>
#include <sky.glsl>

// Over the ground's square: how much is turf, how tall the grass on it grows, and how much is stone.
layout(binding = 13) uniform sampler2D turf;

vec3 turf_at(vec2 point, float ground_width) {
    return textureLod(turf, point / ground_width + 0.5, 0.0).rgb;
}

vec3 grass_color(vec2 point) {
    float dryness = 0.5 + 0.35 * noise(point * 0.13) + 0.22 * noise(point * 0.71);
    return mix(vec3(0.05, 0.17, 0.022), vec3(0.24, 0.28, 0.045), dryness);
}

// Blades stand up into a low sun and are lit through, so a meadow is far brighter than level ground.
vec3 grass_normal() {
    return safe_normalize(vec3(0.0, 1.0, 0.0) + sky.to_sun * 0.6);
}

#endif
