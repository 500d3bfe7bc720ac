// Convolves a probe's rays into one texel of its irradiance and four of its distances, and averages them in.
#include <common/math.glsl>
#include <common/octahedral.glsl>
#include "rays.glsl"
#include "tiles.glsl"

layout(binding = 9) readonly buffer Rays { vec4 rays[]; };
layout(binding = 10, rgba16f) uniform image2D irradiance;
layout(binding = 11, DISTANCE_FORMAT) uniform image2D distances;
layout(binding = 12) readonly buffer Shares { float shares[]; };
layout(binding = 13) writeonly buffer Paces { uint paces[]; };

// A device may truncate as it stores a half float, which over many visits would pass for variance.
vec2 nearest_half(vec2 value) {
    return uintBitsToFloat((floatBitsToUint(value) + 0x1000u) & ~0x1fffu);
}

void main() {
    Job job = jobs[gl_WorkGroupID.x];
    float share = job.age < 0.0 ? 1.0 : shares[gl_WorkGroupID.x];
    if (share == 0.0) return;
    ivec2 texel = ivec2(gl_LocalInvocationIndex & 7u, gl_LocalInvocationIndex >> 3), tile = probe_tile(job.probe);
    vec3 normal = tile_direction(vec2(texel), IRRADIANCE_TILE);
    mat4x3 axes;
    for (int corner = 0; corner < 4; corner++) axes[corner] = tile_direction(vec2(2 * texel + ivec2(corner & 1, corner >> 1)), DISTANCE_TILE);

    vec4 bounce = vec4(0.0), weights = vec4(1e-30), means = vec4(0.0), squares = vec4(0.0);
    vec2 sky = vec2(0.0, 1e-30);
    float insides = 0.0, skies = 0.0, nearest = 1.0;
    for (uint ray = 0u; ray < (job.age < 0.0 ? 0u : RAYS); ray++) {
        uint at = 2u * (gl_WorkGroupID.x * RAYS + ray);
        vec4 light = rays[at], way = rays[at + 1u];
        float cosine = max(dot(way.xyz, normal), 0.0), range = max(way.w, 0.0) / MAX_PROBE_DISTANCE;
        bounce += vec4(light.rgb, 1.0) * cosine;
        sky += vec2(max(light.a, 0.0), abs(light.a)) * cosine;
        insides += float(way.w < 0.0);
        skies += float(light.a > 0.0);
        nearest = min(nearest, range);
        // The 64th power of the cosine.
        vec4 near = max(way.xyz * axes, 0.5);
        for (int squaring = 0; squaring < 6; squaring++) near *= near;
        weights += near;
        means += near * range;
        squares += near * (range * range);
    }

    float is_traced = float(job.age >= 0.0), is_outside = float(insides < 0.25 * float(RAYS));
    bool is_open = skies > 0.35 * float(RAYS);
    if (gl_LocalInvocationIndex == 0u) paces[job.probe] = is_outside == 0.0 || is_open && nearest == 1.0 ? IDLE_PACE : is_open ? OPEN_PACE : BUSY_PACE;
    ivec2 place = tile * int(IRRADIANCE_TILE) + texel;
    vec4 light = vec4(bounce.rgb / max(bounce.a, 1e-6), sky.x / sky.y + TRACED_MARK) * is_traced;
    imageStore(irradiance, place, mix(imageLoad(irradiance, place), light, share));
    for (int corner = 0; corner < 4; corner++) {
        ivec2 finer = 2 * place + ivec2(corner & 1, corner >> 1);
        vec2 moments = (1.0 - vec2(means[corner], squares[corner]) / weights[corner] * is_outside) * is_traced;
        imageStore(distances, finer, vec4(nearest_half(mix(imageLoad(distances, finer).xy, moments, share)), 0.0, 0.0));
    }
}
