#version 450
// The background: the sky's gradient, the sun's disc and a veil of high cloud.
#include "common/noise.glsl"
#include "common/view.glsl"
#include "sky.glsl"

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

const float SUN_RADIUS = 0.011;

vec3 add_cirrus(vec3 color, vec3 direction) {
    vec2 p = direction.xz / (max(direction.y, 0.0) + 0.12) * mat2(0.5, 0.25, -0.55, 1.1) + view.time * 0.003;
    vec3 broad = noise_with_slope(p * 0.8 + 3.1);
    float density = broad.x * 0.55, weight = 0.3;
    // Following the broad shapes' slope combs the finer ones into strands.
    p = p * vec2(1.0, 2.2) + broad.zy * 0.22;
    for (int octave = 0; octave < 4; octave++) {
        p = NEXT_OCTAVE * p * 1.1;
        density += noise(p) * weight;
        weight *= 0.56;
    }
    float cover = square(smoothstep(-0.3, 0.7, density)) * smoothstep(0.01, 0.16, direction.y);
    float forward = square(square(0.5 + 0.5 * dot(direction, sky.to_sun)));
    vec3 lit = sky.horizon_away * 0.55 + sky.sun * vec3(1.0, 0.85, 0.8) * (0.075 + 0.16 * forward);
    return mix(color, max(lit, color), cover * 0.85);
}

void main() {
    vec3 direction = normalize(view_ray(uv));
    vec3 color = sky_luminance(direction);
    if (HAS_SKY) {
        float disc = fade_out(SUN_RADIUS - view.pixel_angle, SUN_RADIUS + view.pixel_angle, distance(direction, sky.to_sun));
        color = add_cirrus(color, direction) + sky.sun * disc * step(0.0, direction.y) * 6.0;
    }
    out_color = vec4(min(color, HALF_MAX), 1.0);
}
