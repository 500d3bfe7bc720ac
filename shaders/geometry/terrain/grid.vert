#version 450
// Stands in for tessellation: every patch is the same plain grid.
#include "patch.glsl"

layout(location = 0) in vec2 in_node;
layout(location = 1) in vec2 in_corner;
layout(location = 2) in float in_side;
layout(location = 3) in uint in_coarser;

layout(push_constant) uniform Grid {
    uint cells;
} grid;

layout(location = 0) out vec2 point;
// Neighbouring patches may be drawn by different variants.
invariant gl_Position;

void main() {
    // Beside a larger patch, every other node of the edge folds onto its neighbour.
    uvec2 node = uvec2(round(in_node * float(grid.cells)));
    if ((node.x == 0u && (in_coarser & 1u) != 0u) || (node.x == grid.cells && (in_coarser & 4u) != 0u)) node.y &= ~1u;
    if ((node.y == 0u && (in_coarser & 2u) != 0u) || (node.y == grid.cells && (in_coarser & 8u) != 0u)) node.x &= ~1u;
    point = ground_point(in_corner + vec2(node) / float(grid.cells) * in_side);
    gl_Position = ground_clip_position(point);
}
