#ifndef PROBE_TILES_GLSL
#define PROBE_TILES_GLSL
// The layout of the probes' atlases.

// Texels along a tile's side.
const float IRRADIANCE_TILE = 8.0, DISTANCE_TILE = 16.0;
// Distances are stored as one less their share of this many cells.
const float MAX_PROBE_DISTANCE = 2.0;
// Is added to the share of the sky, so that it is never zero once traced.
const float TRACED_MARK = 1.0 / 8192.0;

ivec2 probe_tile(uint probe) {
    return ivec2(probe & 127u, probe >> 7);
}

#endif
