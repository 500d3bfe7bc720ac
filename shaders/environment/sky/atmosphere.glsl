#ifndef ATMOSPHERE_GLSL
#define ATMOSPHERE_GLSL
// The air round a planet, after Hillaire's "A Scalable and Production Ready Sky and Atmosphere Rendering
// Technique". Lengths are in kilometres.
#include <common/math.glsl>

layout(binding = 8) uniform Atmosphere {
    // Coefficients for each kilometre where each is densest.
    vec3 rayleigh;
    float rayleigh_height;
    vec3 ozone;
    float ozone_height;
    float mie;
    float mie_height;
    float radius;
    float thickness;
} atmosphere;

struct Medium {
    vec3 rayleigh;
    float mie;
    vec3 extinction;
};

Medium medium_at(float height) {
    vec3 rayleigh = atmosphere.rayleigh * exp(-height / atmosphere.rayleigh_height);
    float mie = atmosphere.mie * exp(-height / atmosphere.mie_height);
    vec3 ozone = atmosphere.ozone * max(1.0 - abs(height / atmosphere.ozone_height - 1.0) / 0.6, 0.0);
    return Medium(rayleigh, mie, rayleigh + mie + ozone + 1e-9);
}

// The height after `reach` along a ray whose rise is `sine`. Written so that no large numbers cancel.
float height_along(float height, float sine, float reach) {
    float radius = atmosphere.radius + height, growth = reach * (reach + 2.0 * radius * sine);
    return max(height + growth / (sqrt(radius * radius + growth) + radius), 0.0);
}

// How far a ray runs before it meets the ground or leaves the air.
float reach_of(float height, float sine) {
    float foot = (atmosphere.radius + height) * sine;
    float to_ground = foot * foot - height * (2.0 * atmosphere.radius + height);
    if (sine < 0.0 && to_ground > 0.0) return -foot - sqrt(to_ground);
    return sqrt(foot * foot + max(atmosphere.thickness - height, 0.0) * (2.0 * atmosphere.radius + atmosphere.thickness + height)) - foot;
}

// Both LUTs go by the sine of the light's elevation and by height, finest at the horizon and the ground.
vec2 lut_uv(float height, float sine) {
    return vec2(0.5 + 0.5 * sign(sine) * sqrt(abs(sine)), sqrt(height / atmosphere.thickness));
}

// The height and the sine that a texel stands for.
vec2 lut_entry(vec2 uv) {
    float root = uv.x * 2.0 - 1.0;
    return vec2(square(uv.y) * atmosphere.thickness, root * abs(root));
}

// The sine of a light's elevation after `reach` along `direction`, as the planet curves away.
float sine_along(float height, vec3 direction, float reach, vec3 to_light) {
    return dot(normalize(direction * reach + vec3(0.0, atmosphere.radius + height, 0.0)), to_light);
}

#endif
