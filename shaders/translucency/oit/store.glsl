#ifndef STORE_GLSL
#define STORE_GLSL
// Links a lit translucent fragment into its pixel's list, as it is seen through air, cloud and water.
#extension GL_KHR_memory_scope_semantics : require
#include <common/color.glsl>
#include <environment/clouds/layer.glsl>
#include <translucency/water/submerged.glsl>
#include "demand.glsl"
#include "node.glsl"

// Hidden fragments must not take nodes.
layout(early_fragment_tests) in;

layout(binding = 8, r32ui) uniform uimage2D heads;
layout(binding = 9) writeonly buffer Nodes { Node nodes[]; };
// For each stripe of each band.
layout(binding = 10) buffer Demand { Counter demand[]; };
// Of the nearest opaque surface or water. The depth test is against opaque surfaces alone.
layout(binding = 11) uniform texture2D surface_depth;

layout(push_constant) uniform Pool {
    uint capacity;
    uint band;
    // No cloud is nearer than this.
    float cloudless_range;
    // Nothing above this is seen through water.
    float dry_height;
    uint tracks_cover;
} pool;

layout(location = 0) out vec4 out_overflow;

float surface_depth_here() {
    return texelFetch(surface_depth, ivec2(gl_FragCoord.xy), 0).r;
}

// What lies between the eye and this fragment. `share` is how much of it is not hidden already.
Air medium_before(ViewRay ray, out float share) {
    vec2 uv = gl_FragCoord.xy * view.pixel_size;
    Air medium = air_along(ray);
    share = 1.0;
    if (HAS_WATER && ray.position.y < pool.dry_height) {
        float surface_z = surface_depth_here();
        if (gl_FragCoord.z < surface_z) medium = with_water(medium, ray, world_position(uv, surface_z), share);
    }
    // The picture behind already holds the clouds in front, which must show through as far as they hide this.
    if (ray.range >= pool.cloudless_range) share *= 1.0 - clouds_before(uv, ray.range).a;
    return medium;
}

// A relaxed atomic store is a plain store; `gpu/spirv/mod.rs` says why it is marked so.
void write_node(uint index, Node node) {
    atomicStore(nodes[index].key, node.key, gl_ScopeDevice, 0, 0);
    atomicStore(nodes[index].color, node.color, gl_ScopeDevice, 0, 0);
    atomicStore(nodes[index].next, node.next, gl_ScopeDevice, 0, 0);
}

// Takes `count` nodes and links the first. If the pool is full it returns its capacity.
uint push_node(uint count, uint key, vec3 color) {
    uvec2 tile = uvec2(gl_FragCoord.xy) >> 6;
    uint room = pool.capacity / STRIPES, stripe = tile.x + 3u * tile.y, index, tries = 0u;
    do {
        stripe = (stripe + 1u) % STRIPES;
        index = atomicAdd(demand[pool.band * STRIPES + stripe].asked, count);
        if (index + count <= room) break;
        atomicAdd(demand[pool.band * STRIPES + stripe].refused, count);
    } while (++tries < STRIPES);
    if (tries == STRIPES) {
        atomicAdd(demand[pool.band * STRIPES + stripe].lost_nodes, count);
        atomicAdd(demand[pool.band * STRIPES + stripe].lost_fragments, 1u);
        return pool.capacity;
    }
    index += stripe * room;
    write_node(index, Node(key, pack_rgb9e5(color), imageAtomicExchange(heads, ivec2(gl_FragCoord.xy), index + 1u)));
    return index;
}

void store_fragment(vec3 lit, float opacity, ViewRay ray) {
    float share;
    Air medium = medium_before(ray, share);
    vec3 seen = min(lit * medium.transmittance + medium.in_scatter, HALF_MAX);
    opacity = saturate(opacity) * share;
    if (opacity < 0.51 / 255.0) discard;
    if (push_node(1u, node_key(gl_FragCoord.z, opacity), seen) < pool.capacity) discard;
    // With the pool full, the fragment is still blended, behind all that came before it. Draws
    // come roughly front to back, so that is roughly right.
    out_overflow = vec4(seen, 1.0) * opacity;
}

// `through` filters what is behind. `bend` is as `objects/glass.glsl` gives it.
void store_glass(vec3 lit, float opacity, vec3 through, vec3 bend, ViewRay ray) {
    float share;
    Air medium = medium_before(ray, share);
    opacity = saturate(opacity) * share;
    // The air in front is in the picture behind too, and must not be counted twice.
    vec3 added = clamp(lit * medium.transmittance + medium.in_scatter * (1.0 - through), 0.0, HALF_MAX) * opacity;
    through = mix(vec3(1.0), through, opacity);
    bool bends = bend != vec3(0.0);
    uint index = push_node(2u, node_key(gl_FragCoord.z, 0.0) & ~BENDS | (bends ? BENDS : 0u), added);
    if (index < pool.capacity) {
        atomicStore(nodes[index + 1u].color, pack_rgb9e5(through), gl_ScopeDevice, 0, 0);
        if (bends) {
            atomicStore(nodes[index + 1u].key, packHalf2x16(bend.xy * opacity), gl_ScopeDevice, 0, 0);
            atomicStore(nodes[index + 1u].next, packHalf2x16(vec2(bend.z * opacity, min(ray.along_view, HALF_MAX))), gl_ScopeDevice, 0, 0);
        }
        discard;
    }
    out_overflow = vec4(added, 1.0 - luminance(through));
}

#endif
