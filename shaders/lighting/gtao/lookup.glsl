#ifndef GTAO_LOOKUP_GLSL
#define GTAO_LOOKUP_GLSL
// Bilateral upsampling of the half-size GTAO.
#include <common/bilateral.glsl>

layout(binding = 12) uniform sampler2D ambient_occlusion;

layout(constant_id = 13) const bool HAS_GTAO = false;

float ambient_occlusion_at(ivec2 pixel, float depth) {
    if (!HAS_GTAO) return 1.0;
    // Where no neighbour lies on this surface, it is taken to be unoccluded.
    vec2 sum = vec2(0.01);
    for (int corner = 0; corner < 4; corner++) {
        ivec2 texel = min((pixel + ivec2(corner & 1, corner >> 1)) / 2, textureSize(ambient_occlusion, 0) - 1);
        vec2 other = texelFetch(ambient_occlusion, texel, 0).xy;
        sum += vec2(other.x, 1.0) * bilateral_weight(depth, other.y);
    }
    return sum.x / sum.y;
}

#endif
