#version 450
// Bilateral upsampling of the volumetric lighting, which keeps it from leaking across an edge in depth.
#include <common/bilateral.glsl>
#include <common/math.glsl>
#include <common/quad.glsl>
#include <common/view.glsl>

layout(binding = 8) uniform sampler2D depth;
layout(binding = 9) uniform sampler2D in_scatter;

// Even, so that a quad lies within one block.
layout(constant_id = 20) const uint BLOCK = 2u;

layout(location = 0) out vec4 out_color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float along_view = min(view_depth(texelFetch(depth, pixel, 0).r), HALF_MAX);
    // Each fragment of a quad fetches one of the four texels round it.
    ivec2 side = pixel & 1;
    vec4 own = texelFetch(in_scatter, min(pixel / int(BLOCK) + side, textureSize(in_scatter, 0) - 1), 0);
    own.a = 1.0 / max(own.a, 1e-4);
    vec4 beside = in_other_column(own), texels[4] = vec4[](own, beside, in_other_row(own), in_other_row(beside)), sum = vec4(0.0);
    vec2 across = (vec2(pixel % int(BLOCK)) + 0.5) / float(BLOCK + 1u);
    for (int corner = 0; corner < 4; corner++) {
        vec2 nearness = mix(1.0 - across, across, vec2(side ^ ivec2(corner & 1, corner >> 1)));
        float ratio = max(texels[corner].a * along_view, 1e-6);
        sum += vec4(max(texels[corner].rgb, 0.0), 1.0) * nearness.x * nearness.y * sqrt(bilateral_weight(ratio, 1.0));
    }
    out_color = vec4(sum.rgb / max(sum.a, 1e-12), 0.0);
}
