#ifndef SKY_GLSL
#define SKY_GLSL
// The sun, the sky's gradient, and the light and haze that come from it. All colours are pre-exposed.
#include "common/math.glsl"

layout(binding = 1) uniform Sky {
    vec3 to_sun;
    float haze;
    vec3 sun;
    float sea_level;
    vec3 zenith;
    float _pad0;
    vec3 horizon_away;
    float _pad1;
    vec3 horizon_sunward;
    float _pad2;
    vec3 glow;
    float _pad3;
    // Mean luminance over the hemisphere round a normal: level + upward * n.y + sunward * dot(n, to_sun).
    vec3 ambient_level;
    float _pad4;
    vec3 ambient_upward;
    float _pad5;
    vec3 ambient_sunward;
    float _pad6;
} sky;

// Off for a flat background, which is then in `zenith`.
layout(constant_id = 1) const bool HAS_SKY = true;

// Below the horizon it stays the horizon's colour, so distant things fade into what is behind them.
vec3 sky_luminance(vec3 direction) {
    if (!HAS_SKY) return sky.zenith;
    float up = max(direction.y, 0.0), cosine = dot(direction, sky.to_sun);
    float sunward = square(square(0.5 + 0.5 * cosine));
    vec3 horizon = mix(sky.horizon_away, sky.horizon_sunward, sunward);
    // A pale band between the two keeps warm and blue from meeting in grey.
    vec3 middle = mix(sky.zenith * vec3(2.6, 2.7, 1.75), horizon, 0.06 + 0.14 * sunward);
    vec3 color = mix(mix(sky.zenith, middle, exp2(-3.6 * up)), horizon, exp2(-(13.0 - 5.0 * sunward) * up));
    return color + sky.glow * (0.012 / (1.02 - cosine) + 0.0012 / (1.0008 - cosine));
}

vec3 ambient_luminance(vec3 normal) {
    return max(sky.ambient_level + sky.ambient_upward * normal.y + sky.ambient_sunward * dot(normal, sky.to_sun), 0.0);
}

vec3 add_haze(vec3 color, vec3 direction, float distance) {
    return HAS_SKY ? mix(sky_luminance(direction), color, exp(-sky.haze * distance)) : color;
}

#endif
