#ifndef PROBES_GLSL
#define PROBES_GLSL
// Looks up the irradiance probes. Each has an octahedral tile in two atlases. One holds the bounced light and the share
// of the sky; the other holds two moments of the distance to what it sees, for a Chebyshev test against leaks. All
// zeroes is a probe that has yet to be traced.
#extension GL_EXT_control_flow_attributes : require
#include <common/math.glsl>
#include <common/octahedral.glsl>
#include "tiles.glsl"

layout(binding = 30) uniform ProbeData {
    // For each cascade: its first probe's position, and the spacing.
    vec4 corners[3];
    // Its probes along each axis, and the first one's tile.
    ivec4 counts[3];
    // Where in its tiles its first probe lies.
    ivec4 scrolls[3];
    // It has its full weight in this box, in cells, and none two cells outside.
    vec4 inner_lows[3];
    vec4 inner_highs[3];
    uint cascades;
    // From the probes' light to this frame's exposure.
    float scale;
} probes;

layout(binding = 31) uniform sampler2D probe_irradiance;
layout(binding = 32) uniform sampler2D probe_distances;

layout(constant_id = 24) const bool HAS_GI = false;
// In place of probes, `probe_irradiance` is the map of `canopy.rs`, and the first corner is its corner and width.
layout(constant_id = 29) const bool HAS_CANOPY = false;

// The mean luminance round a normal is `diffuse_ibl(normal) * sky + bounce`.
struct Indirect {
    vec3 bounce;
    float sky;
};

const Indirect UNOCCLUDED = Indirect(vec3(0.0), 1.0);

// The weighted light of `count` of the eight probes round `at`, which is in cells. `unknown` is the share of the sky for
// a probe that has yet to be traced.
vec4 sum_probes(uint cascade, vec3 at, vec3 normal, vec3 to_eye, float unknown, int first, int count, out float total) {
    ivec4 counts = probes.counts[cascade];
    // Off the surface, which is otherwise just at the distance that the probes see.
    vec3 lifted = clamp(at + 0.2 * normal + 0.12 * to_eye, vec3(0.0), vec3(counts.xyz - 1));
    vec3 base = min(floor(lifted), vec3(counts.xyz - 2)), within = lifted - base;
    ivec3 low = ivec3(base) + probes.scrolls[cascade].xyz, high = low + 1, strides = ivec3(1, counts.x, counts.x * counts.y);
    low = mix(low, low - counts.xyz, greaterThanEqual(low, counts.xyz)) * strides;
    high = mix(high, high - counts.xyz, greaterThanEqual(high, counts.xyz)) * strides;
    vec2 facing = tile_place(to_octahedral(normal), IRRADIANCE_TILE), texel = 1.0 / vec2(textureSize(probe_irradiance, 0));

    vec4 sum = vec4(0.0);
    total = 0.0;
    // Unrolled, its sixteen reads in flight take half again as many registers as the rest of any shader.
    [[dont_unroll]] for (int corner = 0; corner < count; corner++) {
        bvec3 is_high = notEqual(ivec3(first + corner) & ivec3(1, 2, 4), ivec3(0));
        ivec3 slot = mix(low, high, is_high);
        vec2 tile = vec2(probe_tile(uint(counts.w + slot.x + slot.y + slot.z)));
        vec3 from_probe = within - vec3(is_high), shares = 1.0 - abs(from_probe);

        vec2 place = (tile * DISTANCE_TILE + tile_place(to_octahedral(from_probe), DISTANCE_TILE)) * (IRRADIANCE_TILE / DISTANCE_TILE);
        vec2 moments = 1.0 - textureLod(probe_distances, place * texel, 0.0).xy;
        float range = length(from_probe), beyond = max(range / MAX_PROBE_DISTANCE - moments.x, 0.0), variance = max(moments.y - square(moments.x), 2e-4);
        float chebyshev = variance / (variance + square(beyond));
        // The bound's tail is cut off, as against light bleeding in variance shadow maps. Little is left to a probe that is inside something.
        float visibility = (square(saturate(1.25 * chebyshev - 0.25)) + 1e-5 * square(chebyshev)) * (saturate(moments.x * 20.0) + 1e-4);
        float side = 0.5 - 0.5 * dot(safe_normalize(at - base - vec3(is_high)), normal);
        float weight = (shares.x * shares.y * shares.z + 1e-4) * (square(side) + 0.02) * visibility;

        vec4 light = textureLod(probe_irradiance, (tile * IRRADIANCE_TILE + facing) * texel, 0.0);
        sum += vec4(light.rgb, light.a > 0.0 ? light.a - TRACED_MARK : unknown) * weight;
        total += weight;
    }
    return sum;
}

// Where a point lies in a cascade, in cells; and the cascade's weight there.
vec4 place_in_cascade(uint cascade, vec3 position) {
    vec3 at = (position - probes.corners[cascade].xyz) / probes.corners[cascade].w;
    return vec4(at, fade_out(0.0, 2.0, max_component(max(probes.inner_lows[cascade].xyz - at, at - probes.inner_highs[cascade].xyz))));
}

Indirect look_up_probes(vec3 position, vec3 normal, vec3 to_eye, float unknown) {
    if (!HAS_GI) return UNOCCLUDED;
    vec4 sum = vec4(0.0);
    float left = 1.0;
    // Read before the loop: Mesa 26's lavapipe can crash on a block that a loop is the first to touch.
    uint cascades = probes.cascades;
    for (uint cascade = 0u; cascade < cascades && left > 0.0; cascade++) {
        vec4 place = place_in_cascade(cascade, position);
        if (place.w > 0.0) {
            float total;
            vec4 light = sum_probes(cascade, place.xyz, normal, to_eye, unknown, 0, 8, total);
            sum += max(light / max(total, 1e-30), 0.0) * (place.w * left);
        }
        left *= 1.0 - place.w;
    }
    return Indirect(sum.rgb * probes.scale, sum.a + left);
}

Indirect under_canopy(vec3 position) {
    if (!HAS_CANOPY) return UNOCCLUDED;
    vec3 at = position - probes.corners[0].xyz;
    vec2 uv = at.xz / probes.corners[0].w;
    float depth = 0.0;
    if (uv == clamp(uv, 0.0, 1.0)) {
        vec3 leaves = textureLod(probe_irradiance, uv, 0.0).xyz;
        depth = leaves.x * saturate((leaves.z - at.y * leaves.x) / max(leaves.z - leaves.y, 1e-6));
    }
    // What gets through leaves of that depth, over all the sky's directions; and a little that they scatter.
    return Indirect(vec3(0.0), 0.25 + 0.75 / (1.0 + depth * (2.0 + 3.0 * depth)));
}

Indirect indirect_at(vec3 position, vec3 normal, vec3 to_eye) {
    return HAS_GI ? look_up_probes(position, normal, to_eye, 1.0) : under_canopy(position);
}

#endif
