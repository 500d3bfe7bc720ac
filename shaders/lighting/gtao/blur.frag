#version 450
// A bilateral blur of the three by three texels over which GTAO's noise is even.
#include <common/bilateral.glsl>

layout(binding = 8) uniform sampler2D noisy;

layout(location = 0) out vec2 out_occlusion;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy), last = textureSize(noisy, 0) - 1;
    float depth = max(texelFetch(noisy, texel, 0).y, 1e-4);
    vec2 sum = vec2(0.0);
    for (int index = 0; index < 9; index++) {
        vec2 other = texelFetch(noisy, clamp(texel + ivec2(index % 3, index / 3) - 1, ivec2(0), last), 0).xy;
        sum += vec2(other.x, 1.0) * bilateral_weight(depth, other.y);
    }
    out_occlusion = vec2(sum.x / sum.y, depth);
}
