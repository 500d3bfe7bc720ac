#ifndef PATCH_GLSL
#define PATCH_GLSL
// Where a point of a patch ends up.
#include <common/view.glsl>
#include <geometry/sand/prints.glsl>
#include "field.glsl"
#include "ground.glsl"

// Metres between vertices from which footprints no longer move them.
const float PRINTLESS_SPACING = 0.16;

// `uv` runs from 0 to 1 over the whole terrain.
vec2 ground_point(vec2 uv) {
    precise vec2 point = field.square.xy + uv * field.square.z;
    return point;
}

vec4 ground_clip_position(vec2 point) {
    vec3 position = vec3(point.x, ground_height(point, field.square), point.y);
    // Farther off, triangles are too coarse for a footprint, and its shading carries it alone.
    float spacing = lod_distance(distance(position, view.eye)) * field.edge_angle;
    // A patch with both fades its prints out with its sand, to meet a neighbour that has none.
    float sand = HAS_SAND && HAS_MATERIALS ? textureLod(sand_map, (point - field.square.xy) / field.square.z, 0.0).r : 1.0;
    if (HAS_SAND) position.y += print_at(point).x * sand * fade_out(0.07, PRINTLESS_SPACING, spacing);
    return view.clip_from_world * vec4(position, 1.0);
}

#endif
