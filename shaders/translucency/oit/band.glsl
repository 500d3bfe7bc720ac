#ifndef BAND_GLSL
#define BAND_GLSL
// The pixels that one round of sorting covers, and the tiles that the picture is cut into.

const uint TILE_WIDTH = 32u;

layout(push_constant) uniform Band {
    uvec2 low;
    uvec2 high;
    // Left to the sort that knows of glass.
    uvec2 skipped_low;
    uvec2 skipped_high;
    uint tile_columns;
    uint tile_height;
} band;

uvec2 tile_size() {
    return uvec2(TILE_WIDTH, band.tile_height);
}

uvec2 tile_corner(uint tile) {
    return uvec2(tile % band.tile_columns, tile / band.tile_columns) * tile_size();
}

#endif
