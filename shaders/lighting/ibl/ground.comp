#version 450
// Finds the luminance of level ground under the sky and the sun, which is what lies below the IBL's horizon.
#include <environment/sky/sky.glsl>
#include <environment/sky/sky_view.glsl>

layout(local_size_x = 64) in;

layout(binding = 8) uniform sampler2D environment_map;
// With the share of it that reaches every surface, in W.
layout(binding = 9) writeonly buffer Result { vec4 luminance; } ground;

layout(push_constant) uniform Ground {
    vec3 albedo;
    float unevenness;
} given;

const uint THREADS = 64u, EACH = 4u;

shared vec3 sums[THREADS];

void main() {
    uint thread = gl_LocalInvocationIndex;
    vec3 sum = vec3(0.0);
    for (uint index = thread; index < THREADS * EACH; index += THREADS) {
        vec3 direction = spiral_direction(float(index), float(THREADS * EACH), 0.0);
        sum += textureLod(environment_map, sky_view_uv(direction), 0.0).rgb * (direction.y * 2.0 / float(THREADS * EACH));
    }
    sums[thread] = sum;
    barrier();
    if (thread > 0u) return;
    for (uint other = 1u; other < THREADS; other++) sum += sums[other];
    ground.luminance = vec4(given.albedo * (sum + sky.sun * max(sky.to_sun.y, 0.0) / PI), given.unevenness);
}
