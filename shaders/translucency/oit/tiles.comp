#version 450
// Finds the tiles that hold a translucent fragment, so that the sort and the composite can leave out the rest.
#include <common/dispatch.glsl>
#include "band.glsl"
#include "demand.glsl"

layout(local_size_x = TILE_WIDTH) in;

layout(binding = 8, r32ui) readonly uniform uimage2D heads;
layout(binding = 9) readonly buffer Demand { Counter demand[]; };
layout(binding = 10) writeonly buffer Marks { uint marks[]; };
layout(binding = 11) writeonly buffer Tiles { uint tiles[]; };
layout(binding = 12) buffer Groups { DispatchCommand groups[]; };

shared uint is_filled;

void main() {
    uvec2 place = band.low / tile_size() + gl_WorkGroupID.xy, corner = place * tile_size();
    if (gl_LocalInvocationIndex == 0u) {
        // What overflowed the pool is in no list, and with several bands a tile may be filled in another.
        uint unseen = uint(demand.length()) - STRIPES;
        for (uint stripe = 0u; stripe < STRIPES; stripe++) unseen |= demand[stripe].lost_fragments;
        is_filled = unseen;
    }
    barrier();
    uint x = min(corner.x + gl_LocalInvocationIndex, band.high.x - 1u), end = min(corner.y + band.tile_height, band.high.y), head = 0u;
    for (uint y = corner.y; y < end && head == 0u; y++) head = imageLoad(heads, ivec2(x, y)).r;
    if (head != 0u) atomicOr(is_filled, 1u);
    barrier();
    if (gl_LocalInvocationIndex != 0u) return;

    uint tile = place.y * band.tile_columns + place.x;
    marks[tile] = is_filled;
    if (is_filled == 0u) return;
    uint at = atomicAdd(groups[0].x, 1u);
    tiles[at] = tile;
    // A workgroup of the sort takes four rows.
    if (at == 0u) groups[0].y = band.tile_height / 4u, groups[0].z = 1u;
}
