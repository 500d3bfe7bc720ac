#version 450
// Averages the rays of nearby pixels that lie on the same surface: the more, the rougher it is.
#include <common/bilateral.glsl>
#include <common/surface.glsl>
#include <common/view.glsl>
#include "weight.glsl"

layout(binding = 8) uniform sampler2D depth;
layout(binding = 9) uniform sampler2D normal;
layout(binding = 10) uniform sampler2D noisy;
layout(binding = 11) uniform sampler2D guide;

layout(constant_id = 20) const uint BLOCK = 1u;

layout(location = 0) out vec4 out_light;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy), last = textureSize(noisy, 0) - 1;
    float z = texelFetch(depth, pixel, 0).r;
    Surface surface = decode_surface(vec4(0.0), texelFetch(normal, pixel, 0));
    out_light = vec4(0.0, 0.0, 0.0, -1.0);
    if (z == 0.0 || reflection_weight(surface.roughness) == 0.0) return;

    // In texels of the rays' image.
    float sigma = max(90.0 * square(surface.roughness), BLOCK == 1u ? 0.2 : 0.45), along_view = min(view_depth(z), HALF_MAX);
    vec2 center = vec2(pixel) / float(BLOCK);
    int radius = sigma > 0.7 ? 2 : 1, side = 2 * radius + 1;
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int row = 0; row < side; row++) {
        for (int column = 0; column < side; column++) {
            ivec2 texel = clamp(ivec2(center + 0.5) + ivec2(column, row) - radius, ivec2(0), last);
            vec4 light = texelFetch(noisy, texel, 0), other = texelFetch(guide, texel, 0);
            vec2 offset = vec2(texel) - center;
            float turn = max(1.0 - dot(surface.normal, other.xyz), 0.0) / (0.01 + square(square(surface.roughness)));
            float weight = light.a < 0.0 ? 0.0 : exp(-0.5 * dot(offset, offset) / square(sigma) - turn) * bilateral_weight(along_view, other.w);
            sum += light * weight;
            total += weight;
        }
    }
    if (total > 1e-6) out_light = sum / total;
}
