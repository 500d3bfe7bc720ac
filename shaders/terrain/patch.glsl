#ifndef PATCH_GLSL
#define PATCH_GLSL
// Where a point of a patch ends up.
#include <common/view.glsl>
#include <sand/prints.glsl>
#include "field.glsl"
#include "ground.glsl"

vec4 ground_clip_position(vec2 point) {
    vec3 position = vec3(point.x, ground_height(point, field.square), point.y);
    // Farther off, triangles are too coarse for a footprint, and its shading carries it alone.
    float spacing = distance(position, view.eye) * field.edge_angle;
    if (HAS_SAND) position.y += print_at(point).x * fade_out(0.07, 0.16, spacing);
    return view.clip_from_world * vec4(position, 1.0);
}

#endif
