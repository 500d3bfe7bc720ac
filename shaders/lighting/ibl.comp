#version 450
// Convolves the environment map, and the ground under it, into the ambient cube of diffuse IBL.
#include <environment/sky/sky.glsl>
#include <environment/sky/sky_view.glsl>

layout(local_size_x = 64) in;

layout(binding = 8) uniform sampler2D environment_map;
layout(binding = 9) writeonly buffer Ibl { vec4 faces[6]; } ambient;

// What lies below the horizon: its own luminance, and the share of daylight that it reflects.
layout(push_constant) uniform Below {
    vec3 luminance;
    float _pad0;
    vec3 albedo;
    float _pad1;
} below;

const uint THREADS = 64u, EACH = 16u;

// For +X, -X, +Z, -Z and up.
shared vec3 sums[5][THREADS];

void main() {
    uint thread = gl_LocalInvocationIndex;
    vec3 sum[5] = vec3[](vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));
    for (uint index = thread; index < THREADS * EACH; index += THREADS) {
        vec3 direction = spiral_direction(float(index), float(THREADS * EACH), 0.0);
        vec3 light = textureLod(environment_map, sky_view_uv(direction), 0.0).rgb * (2.0 / float(THREADS * EACH));
        vec4 sides = max(vec4(direction.x, -direction.x, direction.z, -direction.z), 0.0);
        for (int side = 0; side < 4; side++) sum[side] += light * sides[side];
        sum[4] += light * direction.y;
    }
    for (int face = 0; face < 5; face++) sums[face][thread] = sum[face];
    barrier();
    if (thread >= 6u) return;

    vec3 own = vec3(0.0), above = vec3(0.0);
    for (uint other = 0u; other < THREADS; other++) {
        own += sums[min(thread, 4u)][other];
        above += sums[4][other];
    }
    vec3 bounced = below.albedo * (above + sky.sun * max(sky.to_sun.y, 0.0) / PI), under = below.luminance + bounced;
    // Uneven ground lights itself, so some of its light reaches even a surface that faces up.
    ambient.faces[thread] = vec4((thread < 4u ? own + 0.5 * under : thread == 4u ? own : under) + 0.2 * bounced, 0.0);
}
