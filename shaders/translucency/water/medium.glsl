#ifndef WATER_MEDIUM_GLSL
#define WATER_MEDIUM_GLSL
// What water does to the light of something under it.
#include <lighting/ibl.glsl>

const float REFRACTIVE_INDEX = 1.333;

// The share of a thing's colour that is left at `depth`: its light goes down, and comes back along the bent ray.
vec3 water_transmittance(vec3 absorption, float clarity, float depth, vec3 direction) {
    float cosine = sqrt(1.0 - dot(direction.xz, direction.xz) / square(REFRACTIVE_INDEX));
    return exp(-absorption * depth * (1.0 + 1.0 / cosine)) * fade_out(0.0, 1.0, square(depth / clarity) * 0.5 + 0.5 * depth / clarity);
}

vec3 water_skylight() {
    return diffuse_ibl(vec3(0.0, 1.0, 0.0));
}

// What lights the water and its foam, given this share of the sun. Waves and bubbles stand up into a low sun,
// which level ground barely catches.
vec3 water_daylight(vec3 skylight, float sunlight) {
    return skylight + sky.sun * (sunlight * (0.35 + 0.6 * max(sky.to_sun.y, 0.0)) / PI);
}

#endif
