#version 450
// Divides each edge by its length on screen.
//
// Two patches must agree on the edge that they share. So the level depends only on the edge of the larger
// of them and is a power of two, which lets the smaller take exactly half.
#include "patch.glsl"

layout(vertices = 1) out;

layout(location = 0) in vec3 corner_and_side[];
layout(location = 1) in uint coarser[];
layout(location = 0) out vec3 out_corner_and_side[];

float edge_level(vec2 start, vec2 along, float side, bool is_half) {
    if (is_half) {
        side *= 2.0;
        // Patches are aligned to their size, counted from the ground's corner.
        float offset = dot(start, along);
        start -= along * (offset - floor(offset / side + 0.25) * side);
    }
    vec2 middle = ground_point(start + along * (0.5 * side));
    float range = lod_distance(distance(vec3(middle.x, ground_height(middle, field.square), middle.y), view.eye));
    float level = exp2(clamp(round(log2(side * field.square.z / max(range * field.edge_angle, 1e-3))), 1.0, 6.0));
    return round(is_half ? level * 0.5 : level);
}

void main() {
    out_corner_and_side[gl_InvocationID] = corner_and_side[0];
    float side = corner_and_side[0].z;
    vec4 levels;
    for (int edge = 0; edge < 4; edge++) {
        vec2 along = edge % 2 == 0 ? vec2(0.0, 1.0) : vec2(1.0, 0.0);
        vec2 start = corner_and_side[0].xy + along.yx * (edge >= 2 ? side : 0.0);
        levels[edge] = edge_level(start, along, side, (coarser[0] >> edge & 1u) != 0u);
    }
    gl_TessLevelOuter[0] = levels.x;
    gl_TessLevelOuter[1] = levels.y;
    gl_TessLevelOuter[2] = levels.z;
    gl_TessLevelOuter[3] = levels.w;
    // Where no footprint can show, triangles much smaller than the height field's cells add nothing.
    vec2 middle = ground_point(corner_and_side[0].xy + 0.5 * side);
    float nearest = lod_distance(distance(middle, view.eye.xz) - 0.71 * side * field.square.z);
    float most = HAS_SAND && nearest * field.edge_angle < PRINTLESS_SPACING ? 64.0 : max(ceil(side * (field.samples - 1.0)) * 2.0, 2.0);
    gl_TessLevelInner[0] = min(max(levels.y, levels.w), most);
    gl_TessLevelInner[1] = min(max(levels.x, levels.z), most);
}
