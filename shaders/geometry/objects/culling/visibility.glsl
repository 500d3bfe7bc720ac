#ifndef CULLING_VISIBILITY_GLSL
#define CULLING_VISIBILITY_GLSL
// Conservative tests of a box against a frustum and against the depth pyramid.
#include "tables.glsl"

// Each level holds the farthest depth in blocks four times as wide as the last one's, from 4 by 4 pixels on.
layout(binding = 4) readonly buffer Pyramid { float pyramid[]; };

// Each axis reaches from the centre to a face, and `padding` metres more all round.
struct Box {
    vec3 center;
    mat3 axes;
    float padding;
};

// With room for the rounding of positions far from the origin.
Box padded_box(vec3 center, mat3 axes, float padding) {
    return Box(center, axes, padding + 1e-6 * length(center));
}

float reach_along(Box box, vec3 direction) {
    vec3 along = abs(direction * box.axes);
    return along.x + along.y + along.z + box.padding * length(direction);
}

// Both the box and the sphere of `radius` round its centre hold the object.
bool is_outside(uint view, Box box, float radius) {
    bool outside = false;
    for (uint index = 0u; index < viewpoints[view].plane_count; index++) {
        vec4 plane = viewpoints[view].planes[index];
        vec3 along = abs(plane.xyz * box.axes);
        outside = outside || dot(plane, vec4(box.center, 1.0)) + min(along.x + along.y + along.z, radius) + box.padding < 0.0;
    }
    return outside;
}

// Whether it can reach no pixel's centre, or lies behind what has been drawn at each. `margin` is in pixels.
bool is_hidden(Box box, float margin) {
    mat4 rows = transpose(culling.clip_from_world);
    vec4 clip = culling.clip_from_world * vec4(box.center, 1.0);
    float nearest_w = clip.w - reach_along(box, rows[3].xyz);
    if (!(nearest_w > 1e-6)) return false;
    vec2 middle = clip.xy / clip.w, size = vec2(culling.size);
    vec2 reach = vec2(reach_along(box, rows[0].xyz - middle.x * rows[3].xyz), reach_along(box, rows[1].xyz - middle.y * rows[3].xyz)) / nearest_w;
    float depth = (clip.z + reach_along(box, rows[2].xyz)) / nearest_w * 1.0005;
    vec2 low = max(ceil((middle - reach + 1.0) * 0.5 * size - 0.5 - margin), 0.0);
    vec2 high = min(floor((middle + reach + 1.0) * 0.5 * size - 0.5 + margin), size - 1.0);
    if (any(greaterThan(low, high))) return true;

    uvec2 first = uvec2(low) >> 2, last = uvec2(high) >> 2, texels = (culling.size + 3u) >> 2;
    uint start = 0u;
    for (uint level = 1u; level < culling.pyramid_levels && any(greaterThan(last - first, uvec2(7u))); level++) {
        start += texels.x * texels.y;
        first >>= 2, last >>= 2, texels = (texels + 3u) >> 2;
    }
    for (uvec2 at = first; at.y <= last.y; at = at.x < last.x ? uvec2(at.x + 1u, at.y) : uvec2(first.x, at.y + 1u)) {
        if (!(pyramid[start + at.y * texels.x + at.x] > depth)) return false;
    }
    return true;
}

// Whether the camera sees none of the space that the box shades within the view's receivers (after Lloyd et al. 2004,
// "CC Shadow Volumes").
bool is_shadow_hidden(uint view, Box box) {
    vec3 along = viewpoints[view].forward, right = viewpoints[view].right, down = cross(along, right);
    box.padding += viewpoints[view].margin;
    float from = 0.0, to = 1e9;
    for (uint index = 0u; index < 6u; index++) {
        vec4 plane = viewpoints[view].receivers[index];
        float inside = dot(plane, vec4(box.center, 1.0)) + reach_along(box, plane.xyz), rate = dot(plane.xyz, along);
        float crossing = -inside / (abs(rate) < 1e-9 ? 1e-9 : rate);
        from = rate > -1e-9 ? max(from, crossing) : from;
        to = rate > -1e-9 ? to : min(to, crossing);
    }
    if (from > to) return true;
    if (culling.pyramid_levels == 0u) return false;

    vec3 extent = vec3(reach_along(box, right), reach_along(box, down), reach_along(box, along));
    float pieces = clamp(floor((to - from) / (extent.x + extent.y)), 1.0, 8.0), stride = (to - from) / pieces;
    mat3 axes = mat3(right * extent.x, down * extent.y, along * (extent.z + 0.5 * stride));
    bool hidden = true;
    for (float piece = 0.5; hidden && piece < pieces; piece++) {
        hidden = is_hidden(Box(box.center + along * (from + piece * stride), axes, 0.0), 1.0);
    }
    return hidden;
}

// What the depth pyramid says of a box in this phase.
bool is_occluded(uint view, Box box, uint flags) {
    if (culling.phase == SUN) return viewpoints[view].plane_count > 0u && is_shadow_hidden(view, box);
    if (culling.phase == SINGLE) return false;
    // With no earlier frame to go by, what looms large is taken to hide the rest.
    if (culling.pyramid_levels == 0u) return reach_along(box, vec3(0.577)) < 0.1 * distance(box.center, viewpoints[view].eye);
    // Vertices snap to a sixteenth of a pixel at worst; lines and points are wider than their vertices.
    return is_hidden(box, (flags & IS_THIN) != 0u ? 1.5 : 0.1);
}

#endif
