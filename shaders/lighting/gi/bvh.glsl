#ifndef BVH_GLSL
#define BVH_GLSL
// Traces a ray through the two-level BVH, without a stack. A node is a 16-bit box, low and high in each word, and a
// link past its children. A leaf's own words follow it: four for an instance, and two for a triangle.
#include <common/color.glsl>
#include <common/noise.glsl>
#include <lighting/lights.glsl>

layout(binding = 35) readonly buffer Bvh { uvec4 bvh[]; };

layout(binding = 36) uniform TracedData {
    Light lamps[32];
    // For the scenery and for the still actors: the offset and scale from the world to their grid.
    vec4 grids[2];
    // Where each one's tree starts, and where its instances end and its meshes begin.
    uvec4 roots;
    vec3 ground_square;
    float ground_datum;
    uint lamp_count;
    uint sun_casts;
    // Rays leave from this many metres off a surface.
    float bias;
} traced;

const uint LEAF = 1u << 31, IS_SOLID = 1u << 24, IS_GLASS = 1u << 25, IS_UNLIT = 1u << 26, IS_DOUBLE_SIDED = 1u << 27, IS_POLISHED = 1u << 28;
// A ray that has visited this many nodes makes do with what it has found.
const uint MAX_VISITS = 1500u;
const float NO_HIT = 1e20;

struct Hit {
    float range;
    // The leaves' words.
    uint instance;
    uint triangle;
    // What the glass on the way lets through.
    vec3 through;
};

vec4 unpack_roots(uint word) {
    vec4 roots = unpackUnorm4x8(word);
    return roots * roots;
}

mat3x4 grid_from_world(uint instance) {
    return mat3x4(uintBitsToFloat(bvh[instance]), uintBitsToFloat(bvh[instance + 1u]), uintBitsToFloat(bvh[instance + 2u]));
}

vec3 safe_inverse(vec3 direction) {
    return 1.0 / mix(direction, vec3(1e-20), lessThan(abs(direction), vec3(1e-20)));
}

// Finds the nearest hit within `reach`, or with `any_will_do` the first that it comes across. With `sees_inside` the
// back of a solid counts. `seed` decides where cut-outs let it pass.
Hit trace_ray(vec3 origin, vec3 direction, float reach, bool any_will_do, bool sees_inside, uint seed) {
    Hit hit = Hit(reach, 0u, 0u, vec3(1.0));
    float nearest_glass = NO_HIT;
    uvec4 roots = traced.roots;
    for (uint tree = 0u; tree < 2u; tree++) {
        uint root = tree == 0u ? roots.x : roots.z, meshes = tree == 0u ? roots.y : roots.w;
        vec4 grid = tree == 0u ? traced.grids[0] : traced.grids[1];
        vec3 top_start = origin * grid.w + grid.xyz, top_inverse = safe_inverse(direction * grid.w);
        vec3 start = top_start, stride = vec3(0.0), inverse = top_inverse;
        // `instance` is zero in the upper level.
        uint at = root, base = root, end = meshes, instance = 0u, paint = 0u;
        for (uint visits = 0u; at < end && visits < MAX_VISITS && !(any_will_do && hit.instance != 0u); visits++) {
            uvec4 node = bvh[at];
            vec3 one = (vec3(ivec3(node.xyz & 0xffffu)) - start) * inverse, other = (vec3(ivec3(node.xyz >> 16)) - start) * inverse;
            bool is_met = max(max_component(min(one, other)), 0.0) <= min(-max_component(-max(one, other)), hit.range);
            uint words = at + 1u;
            at = is_met && node.w < LEAF ? words : base + (node.w & ~LEAF);
            if (is_met && node.w >= LEAF) {
                uvec4 first = bvh[words], second = bvh[words + 1u];
                if (instance == 0u) {
                    mat3x4 rows = mat3x4(uintBitsToFloat(first), uintBitsToFloat(second), uintBitsToFloat(bvh[words + 2u]));
                    uvec3 mesh = bvh[words + 3u].xyz;
                    start = vec4(origin, 1.0) * rows;
                    stride = vec4(direction, 0.0) * rows;
                    inverse = safe_inverse(stride);
                    instance = words;
                    at = base = meshes + mesh.x;
                    end = base + mesh.y;
                    paint = mesh.z;
                } else {
                    // Möller and Trumbore 1997.
                    vec3 corner = vec3(ivec3(first.xyz & 0xffffu)), edge_u = vec3(ivec3(first.xyz >> 16)) - corner, edge_v = vec3(ivec3(second.xyz)) - corner;
                    vec3 offset = start - corner, p = cross(stride, edge_v), q = cross(offset, edge_u);
                    float determinant = dot(edge_u, p);
                    vec3 uvt = vec3(dot(offset, p), dot(stride, q), dot(edge_v, q)) / determinant;
                    bool is_glass = (paint & IS_GLASS) != 0u;
                    bool is_hit = min(uvt.x, uvt.y) >= -1e-5 && uvt.x + uvt.y <= 1.00001 && uvt.z > 0.0 && uvt.z < hit.range
                               && (determinant > 0.0 || (paint & IS_DOUBLE_SIDED) != 0u || sees_inside && !is_glass)
                               && (scramble(seed + words + instance * 0x9e3779b1u) >> 16) < square(float(first.w >> 24) / 255.0) * 65536.0;
                    hit.through *= is_hit && is_glass ? (unpack_roots(paint) * unpack_roots(first.w)).rgb : vec3(1.0);
                    nearest_glass = is_hit && is_glass ? min(nearest_glass, uvt.z) : nearest_glass;
                    if (is_hit && !is_glass) hit = Hit(uvt.z, instance, words, hit.through);
                }
            }
            if (at >= end && instance != 0u) {
                at = instance + 4u;
                base = root;
                end = meshes;
                instance = 0u;
                start = top_start;
                inverse = top_inverse;
            }
        }
    }
    // Hits come in no order, so glass may have been counted before what hides it was found.
    if (nearest_glass > hit.range) hit.through = vec3(1.0);
    return hit;
}

#endif
