#ifndef SPOT_GLSL
#define SPOT_GLSL
#include <common/view.glsl>

// The piece of ground in a pixel.
struct Spot {
    vec3 position;
    // From this pixel's position to the next one's, across and down the picture.
    vec3 dx;
    vec3 dy;
    // How fast the ground rises along X and Z.
    vec2 slope;
    float range;
    float pixel_metres;
    // Each from 0 to 1: reached by storms, reached by every wave, and never left dry.
    float shore;
    float wet;
    float submerged;
};

#endif
