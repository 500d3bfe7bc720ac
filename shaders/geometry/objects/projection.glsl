#ifndef PROJECTION_GLSL
#define PROJECTION_GLSL
// Maps that are projected along the world's axes rather than read at UVs: triplanar mapping with two of the three
// planes (after Quilez 2020, "Biplanar Mapping"), and the detail map.

#include <common/noise.glsl>
#include "maps.glsl"

layout(set = 1, binding = 14) uniform sampler2D detail_map;

const float DETAIL_TILE = 0.4;

struct Footprint {
    vec3 position;
    vec3 dx;
    vec3 dy;
};

Footprint footprint_here() {
    vec2 uv = gl_FragCoord.xy * view.pixel_size;
    vec3 offset = view_ray(uv) * view_depth(gl_FragCoord.z) + ray_offset(uv);
    return Footprint(view.eye + offset, dFdx(offset) * view.footprint, dFdy(offset) * view.footprint);
}

// The ways that U and V run on the plane across the greatest of `weights`.
mat2x3 plane_of(vec3 weights) {
    if (weights.y >= max(weights.x, weights.z)) return mat2x3(1.0, 0.0, 0.0, 0.0, 0.0, 1.0);
    return mat2x3(weights.x > weights.z ? vec3(0.0, 0.0, 1.0) : vec3(1.0, 0.0, 0.0), 0.0, -1.0, 0.0);
}

vec4 projected(sampler2D map, Footprint at, mat2x3 to_uv) {
    return textureGrad(map, at.position * to_uv, at.dx * to_uv, at.dy * to_uv);
}

void add_plane(Footprint at, mat2x3 plane, float scale, float share, inout vec4 color, inout vec3 bend) {
    color += (HAS_COLOR_MAP ? decoded(projected(color_map, at, plane * scale)) : vec4(1.0)) * share;
    if (HAS_NORMAL_MAP) bend += plane * ((projected(normal_map, at, plane * scale).xy * 2.0 - 1.0) * vec2(share, -share));
}

// The colour and normal maps, at `scale` tiles to a metre. `bend` gathers what is to be added to the normal.
vec4 triplanar(Footprint at, vec3 normal, float scale, inout vec3 bend) {
    // Planes then meet along a ragged line, whatever the mesh's triangles are.
    vec3 weights = abs(normal) * (1.0 + noise((at.position.xz + 0.7 * at.position.y) * 9.0 * scale) * vec3(0.2, 0.0, -0.2));
    float most = max_component(weights);
    vec3 others = mix(weights, vec3(0.0), equal(weights, vec3(most)));
    // The preset that decodes late also does without the cross-fade.
    float share = DECODES_LATE ? 0.0 : 0.5 * smoothstep(0.75, 1.0, max_component(others) / most);
    vec4 color = vec4(0.0);
    add_plane(at, plane_of(weights), scale, 1.0 - share, color, bend);
    if (share > 0.0) add_plane(at, plane_of(others), scale, share, color, bend);
    return color;
}

// Returns a factor on the colour. It is not read where it has averaged out.
float detail(Footprint at, vec3 normal, inout vec3 bend) {
    float presence = fade_out(0.006, 0.014, sqrt(length(at.dx) * length(at.dy)));
    if (presence <= 0.0) return 1.0;
    mat2x3 plane = plane_of(abs(normal));
    vec3 texel = (projected(detail_map, at, plane / DETAIL_TILE).xyz * 2.0 - 1.0) * presence;
    bend += plane * vec2(texel.x, -texel.y);
    return 1.0 + texel.z;
}

#endif
