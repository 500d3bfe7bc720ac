#ifndef LIGHTS_GLSL
#define LIGHTS_GLSL
// Clustered point and spot lights. A cluster's lights are the bits set in both its tile's mask and its slice's.
//
// With SCALARIZES_LIGHTS, a fragment shader's subgroup walks all its lanes' lights together, so that each is loaded once
// (Drobot 2017, "Improved Culling for Tiled and Clustered Rendering").
#ifdef SCALARIZES_LIGHTS
#extension GL_KHR_shader_subgroup_arithmetic : require
#endif
#include <common/brdf.glsl>
#include <shadows/lamps.glsl>

const uint LIGHT_TILE = 16u;
const uint LIGHT_SLICES = 64u;
// Of those in a cluster, the nearest to the eye; counted after each word of 32. Many more,
// and a driver would take the frame for a hang.
const uint MAX_LIGHTS_AT_A_POINT = 1024u;

struct Light {
    vec3 position;
    float inverse_range_squared;
    vec3 color;
    // The cone's falloff is `dot(cone_axis, from the light) + cone_offset`, clamped and squared.
    float cone_offset;
    vec3 cone_axis;
    // As `shadows/lamps.glsl` has it; negative if it casts none.
    float shadow;
};

// Padded to whole words.
layout(binding = 5) readonly buffer Lights { Light lights[]; };
// For each slice, its first and one past its last non-empty word, packed, and then its mask. Then each tile's mask.
layout(binding = 6) readonly buffer LightMasks { uint light_masks[]; };
layout(binding = 16) uniform Clusters {
    uint tile_columns;
    uint words;
    // A view depth's slice is `log2(depth) * slice_scale + slice_offset`.
    float slice_scale;
    float slice_offset;
} clusters;

layout(constant_id = 5) const bool HAS_LIGHTS = false;
layout(constant_id = 6) const bool HAS_SPOTS = false;

// What the light's range and cone leave of it, besides the inverse-square law.
float falloff(Light light, vec3 to_light, float distance_squared) {
    float share = square(saturate(1.0 - square(distance_squared * light.inverse_range_squared)));
    return HAS_SPOTS ? share * square(saturate(light.cone_offset - dot(light.cone_axis, to_light))) : share;
}

vec3 punctual_light(uint index, bool is_listed, Brdf brdf, vec3 position) {
    vec3 offset = lights[index].position - position;
    // A light is taken to be a centimetre across, so nothing divides by zero.
    float distance_squared = max(dot(offset, offset), 1e-4), facing = dot(offset, brdf.normal);
#ifdef LAYERED
    facing = max(facing, dot(offset, layers.coat_normal));
#endif
    if (!is_listed || distance_squared * lights[index].inverse_range_squared >= 1.0 || facing <= 0.0) return vec3(0.0);
    Light light = lights[index];
    float nearness = inversesqrt(distance_squared);
    vec3 to_light = offset * nearness;
    float strength = falloff(light, to_light, distance_squared) * square(nearness);
    if (HAS_LAMP_SHADOWS && light.shadow >= 0.0 && strength > 0.0) {
        strength *= lamp_light_at(light.shadow, position, brdf.normal, -offset);
    }
    return evaluate_brdf(brdf, to_light) * light.color * strength;
}

vec3 punctual_lights(Brdf brdf, vec3 position, vec2 pixel, float view_depth) {
    vec3 sum = vec3(0.0);
    if (!HAS_LIGHTS) return sum;
    uvec2 tile = uvec2(pixel) / LIGHT_TILE;
    uint tile_start = LIGHT_SLICES * (clusters.words + 1u) + (tile.y * clusters.tile_columns + tile.x) * clusters.words;
    float slice = clamp(log2(view_depth) * clusters.slice_scale + clusters.slice_offset, 0.0, float(LIGHT_SLICES - 1u));
    uint slice_start = uint(slice) * (clusters.words + 1u);
    uint span = light_masks[slice_start], count = 0u;
    if (span == 0u) return sum;
#ifdef SCALARIZES_LIGHTS
    // What a helper invocation gets from these is undefined, so they are kept within the buffers.
    uint first = subgroupMin(span & 0xffffu), end = min(subgroupMax(span) >> 16, clusters.words);
#else
    uint first = span & 0xffffu, end = span >> 16;
#endif
    for (uint word = first; word < end; word++) {
        uint own = count < MAX_LIGHTS_AT_A_POINT ? light_masks[tile_start + word] & light_masks[slice_start + 1u + word] : 0u, bits = own;
        count += uint(bitCount(own));
#ifdef SCALARIZES_LIGHTS
        bits = subgroupOr(own);
#endif
        for (; bits != 0u; bits &= bits - 1u) {
            sum += punctual_light(word * 32u + uint(findLSB(bits)), (own & bits & -bits) != 0u, brdf, position);
        }
    }
    return sum;
}

#endif
