#ifndef STORE_GLSL
#define STORE_GLSL
// Links a lit translucent fragment into its pixel's list, as it is seen through air, cloud and water.
#include <common/color.glsl>
#include <environment/clouds/layer.glsl>
#include <translucency/water/submerged.glsl>
#include "node.glsl"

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

float surface_depth_here() {
    return texelFetch(surface_depth, ivec2(gl_FragCoord.xy), 0).r;
}

void store_fragment(vec3 lit, float opacity, ViewRay ray) {
    vec2 uv = gl_FragCoord.xy * view.pixel_size;
    // The picture behind already holds the clouds in front, which must show through as far as they hide this.
    opacity = saturate(opacity) * (1.0 - clouds_before(uv, ray.range).a);
    float surface_z = HAS_WATER ? surface_depth_here() : 0.0;
    Air air = air_along(ray);
    vec3 color = lit * air.transmittance + air.in_scatter;
    if (HAS_WATER && gl_FragCoord.z < surface_z) {
        vec4 submerged = seen_through_water(lit, ray, world_position(uv, surface_z), air);
        color = submerged.rgb;
        opacity *= submerged.a;
    }
    if (opacity < 0.5 / 255.0) discard;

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

#endif
