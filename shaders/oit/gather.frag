#version 450
// Lights a translucent fragment and links it into its pixel's list.
#include <lighting.glsl>
#include <objects/material.glsl>
#include "node.glsl"
#include "shimmer.glsl"

// Hidden fragments must not take nodes.
layout(early_fragment_tests) in;

layout(binding = 8, r32ui) uniform uimage2D heads;
layout(binding = 9) writeonly buffer Nodes { Node nodes[]; };
// For each band: how many nodes it has asked for, and how many of them it did not get.
layout(binding = 10) buffer Demand { uvec2 demand[]; };
layout(binding = 11) uniform sampler2D depth;

layout(push_constant) uniform Pool {
    uint capacity;
    uint band;
} pool;

layout(location = 0) out vec4 out_overflow;

void main() {
    float opacity;
    Surface surface = material_surface(opacity);
    vec2 uv = gl_FragCoord.xy * view.pixel_size;
    vec3 position = world_position(uv, gl_FragCoord.z);
    if (SHIMMERS) {
        vec3 behind = world_position(uv, texelFetch(depth, ivec2(gl_FragCoord.xy), 0).r);
        float gap = min(distance(position, behind) * 0.6, abs(position.y - sky.sea_level));
        float strength = mix(1.0, shimmer_strength(position, surface.normal, gap), unpackUnorm4x8(paint.z).w);
        opacity = 1.0 - pow(max(1.0 - opacity, 1e-4), strength);
        surface.emission *= 0.6 + 0.4 * strength;
    }
    // The sea writes no depth, so what lies beneath it fades out here.
    opacity = saturate(opacity) * (view.eye.y > sky.sea_level ? saturate(1.0 + (position.y - sky.sea_level) * 4.0) : 1.0);
    if (opacity < 0.5 / 255.0) discard;

    vec3 color = shade(surface, gl_FragCoord.xy, gl_FragCoord.z);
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
