#ifndef FOG_GLSL
#define FOG_GLSL
// Aerial perspective and exponential height fog. Each thins with height, so its optical depth along a ray has a closed
// form (Wenzel 2006, "Real-time Atmospheric Effects in Games"), and each replaces what it hides with the sky behind.
#include <common/view.glsl>
#include <environment/sky/clear.glsl>

layout(binding = 21) uniform Fog {
    // Extinction in each metre at `level`, and one over the rise in which it falls by a factor of e.
    vec3 aerial;
    float aerial_falloff;
    float density;
    float falloff;
    float level;
} fog;

layout(constant_id = 12) const bool HAS_AIR = true;

// What lies between the eye and a surface.
struct Air {
    vec3 transmittance;
    vec3 in_scatter;
};

// How many metres of air at its full density a ray amounts to. It starts at `height`.
float thinning_depth(float falloff, float level, float height, vec3 direction, float range) {
    // Both ends are capped, so that nothing overflows.
    float start = min((level - height) * falloff, 29.0), rise = direction.y * range * falloff, at_start = exp(start);
    return (abs(rise) < 1e-2 ? at_start * (1.0 - 0.5 * rise) : (at_start - exp(min(start - rise, 30.0))) / rise) * range;
}

float fog_transmittance(float height, vec3 direction, float range) {
    return exp(-fog.density * thinning_depth(fog.falloff, fog.level, height, direction, range));
}

vec3 aerial_transmittance(float height, vec3 direction, float range) {
    return exp(-fog.aerial * min(thinning_depth(fog.aerial_falloff, 0.0, height, direction, range), 2.0 * range));
}

// Low air is lit like the low sky, whether one looks up or down through it.
vec3 air_color(vec3 direction) {
    return sky_luminance(safe_normalize(vec3(direction.x, abs(direction.y) * (direction.y > 0.0 ? 0.3 : 0.55), direction.z)));
}

vec3 air_transmittance(ViewRay ray) {
    return HAS_AIR ? aerial_transmittance(ray.origin.y, ray.direction, ray.range) * fog_transmittance(ray.origin.y, ray.direction, ray.range) : vec3(1.0);
}

Air air_along(ViewRay ray) {
    if (!HAS_AIR) return Air(vec3(1.0), vec3(0.0));
    vec3 transmittance = air_transmittance(ray);
    return Air(transmittance, air_color(ray.direction) * (1.0 - transmittance));
}

// The background as seen through all the fog there is.
vec3 behind_fog(vec3 color, float height, vec3 direction) {
    return HAS_AIR ? mix(air_color(direction), color, fog_transmittance(height, direction, 1e6)) : color;
}

#endif
