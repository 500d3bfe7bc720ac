#version 450
// The background: the clear sky, and in it the sun, the moon and the stars.
#include <common/noise.glsl>
#include <environment/fog.glsl>

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

// Colours are the illuminances that reach the ground.
layout(push_constant) uniform SkyBodies {
    vec3 to_sun;
    float stars;
    vec3 sun;
    float _pad0;
    vec3 to_moon;
    float _pad1;
    vec3 moon;
    float _pad2;
} bodies;

// One bit each for the stars and the moon.
layout(constant_id = 0) const uint VARIANT = 3u;

// Both are larger than life, as they seem to be, and dimmer, so that they keep their colour.
const float SUN_RADIUS = 0.013;
const float MOON_RADIUS = 0.024;

float disc(float offset, float radius) {
    return fade_out(radius - view.pixel_angle, radius + view.pixel_angle, offset);
}

vec3 sun_at(vec3 direction) {
    float offset = distance(direction, bodies.to_sun);
    float limb = 1.0 - 0.5 * square(min(offset / SUN_RADIUS, 1.0));
    return bodies.sun * (40.0 * disc(offset, SUN_RADIUS) * limb + 0.5 * exp(-offset * 45.0));
}

vec3 add_moon(vec3 behind, vec3 direction) {
    vec3 offset = direction - bodies.to_moon, across = safe_normalize(cross(bodies.to_moon, vec3(0.0, 1.0, 1e-4)));
    vec2 face = vec2(dot(offset, across), dot(offset, cross(across, bodies.to_moon))) / MOON_RADIUS;
    float bulge = sqrt(saturate(1.0 - dot(face, face)));
    float lit = smoothstep(-0.05, 0.25, dot(offset / MOON_RADIUS - bodies.to_moon * bulge, bodies.to_sun));
    face /= 0.6 + 0.4 * bulge;
    float seas = smoothstep(-0.25, 0.35, noise(face * 1.7 + 3.0) + 0.45 * noise(NEXT_OCTAVE * face * 2.2));
    vec3 color = mix(bodies.moon, vec3(luminance(bodies.moon)), 0.7) * (0.03 + lit) * (1.3 + 1.3 * seas);
    return mix(behind, color, disc(length(offset), MOON_RADIUS)) + bodies.moon * 0.09 * exp(-length(offset) * 16.0);
}

// At most one star in each cell of a grid on the sky-view LUT, and more of them along a milky band.
vec3 stars_at(vec3 direction) {
    const float CELLS = 150.0;
    float stretch = 1.0 + max(direction.y, 0.0);
    vec2 point = direction.xz / stretch * CELLS;
    uint bits = hash_cell(ivec2(floor(point)));
    vec4 random = unpackUnorm4x8(bits);
    float band = exp(-square(dot(direction, vec3(0.62, 0.35, -0.7)) * 5.0));
    float dust = band * (0.55 + 0.3 * noise(point * 0.06) + 0.2 * noise(NEXT_OCTAVE * point * 0.1));
    // No narrower than a pixel, and the fainter for being widened.
    float radius = max(0.7 * view.pixel_angle, 0.0007), offset = distance(fract(point), 0.25 + 0.5 * random.xy) * stretch / CELLS;
    float strength = step(random.z, 0.1 + 0.35 * dust) * 0.045 / (unit_float(scramble(bits)) + 0.012) * square(0.0007 / radius);
    vec3 star = mix(vec3(1.0, 0.8, 0.6), vec3(0.7, 0.85, 1.0), random.w) * strength * exp(-square(offset / radius));
    return (star + vec3(0.008, 0.009, 0.013) * dust) * bodies.stars * smoothstep(0.0, 0.25, direction.y);
}

void main() {
    vec3 direction = normalize(view_ray(uv)), color = vec3(0.0);
    float clear = HAS_SKY && direction.y <= 0.0 ? 0.0 : HAS_AIR && fog.density > 0.0 ? fog_transmittance(ray_origin(uv).y, direction, 1e6) : 1.0;
    if (clear > 0.0) color = sky_luminance(direction);
    if (HAS_SKY && clear > 0.0) {
        vec3 lights = (VARIANT & 1u) != 0u ? stars_at(direction) : vec3(0.0);
        if ((VARIANT & 2u) != 0u && dot(direction, bodies.to_moon) > 0.8) lights = add_moon(lights, direction);
        if (dot(direction, bodies.to_sun) > 0.96) lights += sun_at(direction);
        color += lights * smoothstep(0.0, 0.012, direction.y);
    }
    // Less fog than this would not show.
    if (clear < 0.999) color = mix(air_color(direction), color, clear);
    out_color = vec4(min(color, HALF_MAX), 1.0);
}
