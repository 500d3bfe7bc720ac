#ifndef COVER_GLSL
#define COVER_GLSL
// Tells which fragments lie behind layers that all but hide them. Draws come roughly front to back.
//
// A texel holds an optical depth in its top 12 bits, and below them a depth behind which there is at least that much.
// Each value is true of some of the layers, so an update that loses a race costs only time.
#include "node.glsl"

layout(binding = 15, r32ui) uniform uimage2D cover;

const float COVER_UNIT = 256.0;
const uint FULL_COVER = uint(-log2(HIDDEN_SHARE) * COVER_UNIT) + 16u;

// If it is not hidden, it is added to the cover.
bool is_covered(float opacity) {
    uint held = imageLoad(cover, ivec2(gl_FragCoord.xy)).r, farness = ~node_key(gl_FragCoord.z, 0.0) >> 12;
    if (held >> 20 >= FULL_COVER) return farness > (held & 0xfffffu);
    uint added = uint(-log2(clamp(1.0 - opacity, 0.01, 1.0)) * COVER_UNIT);
    imageAtomicMax(cover, ivec2(gl_FragCoord.xy), (held >> 20) + added << 20 | max(held & 0xfffffu, farness));
    return false;
}

#endif
