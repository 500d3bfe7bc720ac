#ifndef OCCLUSION_LOOKUP_GLSL
#define OCCLUSION_LOOKUP_GLSL
// Enlarges the half-size ambient occlusion.
#include "likeness.glsl"

layout(binding = 12) uniform sampler2D openness;

layout(constant_id = 13) const bool HAS_OCCLUSION = false;

float openness_at(ivec2 pixel, float depth) {
    if (!HAS_OCCLUSION) return 1.0;
    // Where no neighbour lies on this surface, it is taken to be open.
    vec2 sum = vec2(0.01);
    for (int corner = 0; corner < 4; corner++) {
        ivec2 texel = min((pixel + ivec2(corner & 1, corner >> 1)) / 2, textureSize(openness, 0) - 1);
        vec2 other = texelFetch(openness, texel, 0).xy;
        sum += vec2(other.x, 1.0) * likeness(depth, other.y);
    }
    return sum.x / sum.y;
}

#endif
