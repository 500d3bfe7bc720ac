#version 450
// Lights a translucent fragment and links it into its pixel's list.
#include <clouds/layer.glsl>
#include <lighting.glsl>
#include <objects/material.glsl>
#include <water/submerged.glsl>
#include "node.glsl"
#include "shimmer.glsl"

// Hidden fragments must not take nodes.
layout(early_fragment_tests) in;

layout(binding = 8, r32ui) uniform uimage2D heads;
layout(binding = 9) writeonly buffer Nodes { Node nodes[]; };
// For each band: how many nodes it has asked for, and how many of them it did not get.
layout(binding = 10) buffer Demand { uvec2 demand[]; };
// Of the nearest opaque surface or water. The depth test is against opaque surfaces alone.
layout(binding = 11) uniform sampler2D surface_depth;

layout(push_constant) uniform Pool {
    uint capacity;
    uint band;
} pool;

layout(location = 0) out vec4 out_overflow;

void main() {
    float opacity;
    Surface surface = material_surface(opacity);
    Sight sight = sight_of(gl_FragCoord.xy, gl_FragCoord.z);
    vec2 uv = gl_FragCoord.xy * view.pixel_size;
    float surface_z = SHIMMERS || HAS_WATER ? texelFetch(surface_depth, ivec2(gl_FragCoord.xy), 0).r : 0.0;
    vec3 on_surface = world_position(uv, surface_z);
    if (SHIMMERS) {
        vec3 gap = (on_surface - sight.position) * vec3(0.35, 1.0, 0.35);
        float strength = shimmer_strength(sight.position, surface.normal, length(clamp(gap, -1e3, 1e3)));
        strength = mix(1.0, strength, unpackUnorm4x8(paint.z).w);
        opacity = 1.0 - pow(max(1.0 - opacity, 1e-4), strength);
        surface.emission *= 0.6 + 0.4 * strength;
    }
    // The picture behind already holds the clouds in front, which must show through as far as they hide this.
    opacity = saturate(opacity) * (HAS_CLOUDS ? 1.0 - clouds_before(uv, sight.range).a : 1.0);
    if (opacity < 0.5 / 255.0) discard;

    vec3 lit = shade(surface, sight, 1.0);
    Air air = air_along(sight.direction, sight.range);
    vec3 color = lit * air.transmittance + air.light;
    if (HAS_WATER && gl_FragCoord.z < surface_z) {
        vec4 submerged = seen_through_water(lit, sight, on_surface, air);
        color = submerged.rgb;
        opacity *= submerged.a;
        if (opacity < 0.5 / 255.0) discard;
    }
    color = min(color, HALF_MAX);
    uint index = atomicAdd(demand[pool.band].x, 1u);
    if (index < pool.capacity) {
        uint next = imageAtomicExchange(heads, ivec2(gl_FragCoord.xy), index + 1u);
        // No two fragments get the same node, but synchronization validation cannot know that, and takes
        // plain stores from two draws for a race.
        atomicExchange(nodes[index].key, node_key(gl_FragCoord.z, opacity));
        atomicExchange(nodes[index].color, pack_rgb9e5(color));
        atomicExchange(nodes[index].next, next);
        discard;
    }
    // With the pool full, the fragment is still blended, behind all that came before it. Draws
    // come roughly front to back, so that is roughly right.
    atomicAdd(demand[pool.band].y, 1u);
    out_overflow = vec4(color, 1.0) * opacity;
}
