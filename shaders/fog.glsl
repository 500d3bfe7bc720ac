#ifndef FOG_GLSL
#define FOG_GLSL
// Haze and fog. Each thins exponentially with height, so its depth along a ray has a closed form, and each
// replaces what it hides with the colour of the sky behind.
#include "common/view.glsl"
#include "sky/clear.glsl"

layout(binding = 21) uniform Fog {
    // Extinction in each metre at `level`, and one over the rise in which it falls by a factor of e.
    vec3 haze;
    float haze_falloff;
    float density;
    float falloff;
    float level;
} fog;

layout(constant_id = 12) const bool HAS_AIR = true;

// What lies between the eye and a surface.
struct Air {
    vec3 transmittance;
    vec3 light;
};

// How many metres of air at its full density a ray amounts to.
float thinning_depth(float falloff, float level, vec3 direction, float range) {
    float start = (view.eye.y - level) * falloff, rise = direction.y * range * falloff;
    // From the lower end, so that nothing overflows.
    float mean = abs(rise) < 1e-3 ? 1.0 : (1.0 - exp(-abs(rise))) / abs(rise);
    return exp(min(-min(start, start + rise), 30.0)) * mean * range;
}

float fog_transmittance(vec3 direction, float range) {
    return exp(-fog.density * thinning_depth(fog.falloff, fog.level, direction, range));
}

vec3 haze_transmittance(vec3 direction, float range) {
    return exp(-fog.haze * min(thinning_depth(fog.haze_falloff, 0.0, direction, range), 2.0 * range));
}

// Low air is lit like the low sky, whether one looks up or down through it.
vec3 air_color(vec3 direction) {
    return sky_luminance(safe_normalize(vec3(direction.x, abs(direction.y) * (direction.y > 0.0 ? 0.3 : 0.55), direction.z)));
}

vec3 air_transmittance(vec3 direction, float range) {
    return HAS_AIR ? haze_transmittance(direction, range) * fog_transmittance(direction, range) : vec3(1.0);
}

Air air_along(vec3 direction, float range) {
    if (!HAS_AIR) return Air(vec3(1.0), vec3(0.0));
    vec3 transmittance = air_transmittance(direction, range);
    return Air(transmittance, air_color(direction) * (1.0 - transmittance));
}

// The background as seen through all the fog there is.
vec3 behind_fog(vec3 color, vec3 direction) {
    return HAS_AIR ? mix(air_color(direction), color, fog_transmittance(direction, 1e6)) : color;
}

#endif
