#version 450
// Bilateral upsampling of the volumetric lighting, which keeps it from leaking across an edge in depth.
#include <common/bilateral.glsl>
#include <common/math.glsl>
#include <common/view.glsl>

layout(binding = 8) uniform sampler2D depth;
layout(binding = 9) uniform sampler2D in_scatter;

layout(constant_id = 20) const uint BLOCK = 2u;

layout(location = 0) out vec4 out_color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float along_view = min(view_depth(texelFetch(depth, pixel, 0).r), HALF_MAX);
    vec2 across = (vec2(pixel % int(BLOCK)) + 0.5) / float(BLOCK + 1u);
    vec4 sum = vec4(0.0);
    for (int corner = 0; corner < 4; corner++) {
        ivec2 side = ivec2(corner & 1, corner >> 1);
        vec4 other = texelFetch(in_scatter, min(pixel / int(BLOCK) + side, textureSize(in_scatter, 0) - 1), 0);
        vec2 nearness = mix(1.0 - across, across, vec2(side));
        sum += vec4(other.rgb, 1.0) * nearness.x * nearness.y * sqrt(bilateral_weight(along_view, other.a));
    }
    out_color = vec4(sum.rgb / max(sum.a, 1e-12), 0.0);
}
