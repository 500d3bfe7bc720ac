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
layout(binding = 11) uniform texture2D surface_depth;

layout(push_constant) uniform Pool {
    uint capacity;
    uint band;
} pool;

layout(location = 0) out vec4 out_overflow;

float surface_depth_here() {
    return texelFetch(surface_depth, ivec2(gl_FragCoord.xy), 0).r;
}

// The colour that the eye would see of an opaque thing here, and the share of that which is not hidden already.
vec4 as_seen(vec3 lit, ViewRay ray) {
    vec2 uv = gl_FragCoord.xy * view.pixel_size;
    float surface_z = HAS_WATER ? surface_depth_here() : 0.0;
    Air air = air_along(ray);
    vec4 seen = vec4(lit * air.transmittance + air.in_scatter, 1.0);
    if (HAS_WATER && gl_FragCoord.z < surface_z) seen = seen_through_water(lit, ray, world_position(uv, surface_z), air);
    // The picture behind already holds the clouds in front, which must show through as far as they hide this.
    return vec4(min(seen.rgb, HALF_MAX), seen.a * (1.0 - clouds_before(uv, ray.range).a));
}

// No two fragments get the same node, but synchronization validation cannot know that, and takes plain stores from two
// draws for a race.
void write_node(uint index, Node node) {
    atomicExchange(nodes[index].key, node.key);
    atomicExchange(nodes[index].color, node.color);
    atomicExchange(nodes[index].next, node.next);
}

// Takes `count` nodes and links the first. If the pool is full it returns its capacity.
uint push_node(uint count, float opacity, vec3 color) {
    uint index = atomicAdd(demand[pool.band].x, count);
    if (index + count > pool.capacity) {
        atomicAdd(demand[pool.band].y, 1u);
        return pool.capacity;
    }
    uint next = imageAtomicExchange(heads, ivec2(gl_FragCoord.xy), index + 1u);
    write_node(index, Node(node_key(gl_FragCoord.z, opacity), pack_rgb9e5(color), next));
    return index;
}

void store_fragment(vec3 lit, float opacity, ViewRay ray) {
    vec4 seen = as_seen(lit, ray);
    opacity = saturate(opacity) * seen.a;
    if (opacity < 0.51 / 255.0) discard;
    if (push_node(1u, opacity, seen.rgb) < pool.capacity) discard;
    // With the pool full, the fragment is still blended, behind all that came before it. Draws
    // come roughly front to back, so that is roughly right.
    out_overflow = vec4(seen.rgb, 1.0) * opacity;
}

// `through` filters what is behind. `bend` is as `objects/glass.glsl` gives it.
void store_glass(vec3 lit, float opacity, vec3 through, vec3 bend, ViewRay ray) {
    vec4 seen = as_seen(lit, ray);
    opacity = saturate(opacity) * seen.a;
    // The air in front is in the picture behind too, and must not be counted twice.
    vec3 added = max(seen.rgb - as_seen(vec3(0.0), ray).rgb * through, 0.0) * opacity;
    through = mix(vec3(1.0), through, opacity);
    uint index = push_node(2u, 0.0, added);
    if (index < pool.capacity) {
        uint blur_and_depth = packHalf2x16(vec2(bend.z * opacity, min(ray.along_view, HALF_MAX)));
        write_node(index + 1u, Node(packHalf2x16(bend.xy * opacity), pack_rgb9e5(through), blur_and_depth));
        discard;
    }
    out_overflow = vec4(added, 1.0 - luminance(through));
}

#endif
