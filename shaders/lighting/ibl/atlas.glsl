#ifndef IBL_ATLAS_GLSL
#define IBL_ATLAS_GLSL
// The IBL atlas is a row of octahedral tiles: one for each of the first three levels of roughness, each half the size
// of the last, and then a column of small ones for the other levels and for irradiance.
#include <common/octahedral.glsl>

const float ROUGHEST_LEVEL = 7.0, IRRADIANCE_LEVEL = 8.0;

// Its corner and its side, as shares of the atlas's height.
vec3 ibl_tile(float level) {
    float side = level < 1.5 ? (level < 0.5 ? 1.0 : 0.5) : (level < 2.5 ? 0.25 : 0.125);
    return vec3(2.0 - 2.0 * side, max(level - 3.0, 0.0) * 0.125, side);
}

#endif
