#version 450
// Paints the sky-view LUT with the light that the air scatters toward the eye, from the sun and from the moon.
#include "atmosphere.glsl"
#include "sky_view.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 9) uniform sampler2D transmittance;
layout(binding = 10) uniform sampler2D scattering;
layout(binding = 11, rgba16f) writeonly uniform image2D sky_view;

// Illuminances are those above the air.
layout(push_constant) uniform SkyLights {
    vec3 to_sun;
    float eye_height;
    vec3 sun;
    uint count;
    vec3 to_moon;
    float _pad0;
    vec3 moon;
    float _pad1;
} lights;

const int STEPS = 20;
// The air ends here toward the horizon. Farther off it only yellows the sky's rim, which no clear day at sea shows.
const float LOWEST_SINE = 0.03;

vec3 scattered_from(vec3 to_light, vec3 direction) {
    float cosine = dot(direction, to_light), reach = reach_of(lights.eye_height, direction.y);
    float rayleigh_phase = 3.0 / (16.0 * PI) * (1.0 + cosine * cosine), mie_phase = henyey_greenstein(cosine, 0.76);
    vec3 sum = vec3(0.0), left = vec3(1.0);
    for (int step = 0; step < STEPS; step++) {
        float share = (float(step) + 0.5) / float(STEPS), along = reach * share * share;
        float height = height_along(lights.eye_height, direction.y, along);
        Medium medium = medium_at(height);
        vec2 uv = lut_uv(height, sine_along(lights.eye_height, direction, along, to_light));
        vec3 source = textureLod(transmittance, uv, 0.0).rgb * (medium.rayleigh * rayleigh_phase + medium.mie * mie_phase)
                    + textureLod(scattering, uv, 0.0).rgb * (medium.rayleigh + medium.mie);
        vec3 kept = exp(-medium.extinction * (2.0 * share * reach / float(STEPS)));
        sum += left * (1.0 - kept) * source / medium.extinction;
        left *= kept;
    }
    return sum;
}

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    vec3 direction = sky_view_direction((vec2(texel) + 0.5) / vec2(imageSize(sky_view))), sum = vec3(0.0);
    direction = normalize(vec3(direction.x, length(vec2(direction.y, LOWEST_SINE)), direction.z));
    for (uint sky_light = 0u; sky_light < lights.count; sky_light++) {
        sum += scattered_from(sky_light == 0u ? lights.to_sun : lights.to_moon, direction) * (sky_light == 0u ? lights.sun : lights.moon);
    }
    imageStore(sky_view, texel, vec4(min(sum, HALF_MAX), 1.0));
}
