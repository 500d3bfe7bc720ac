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
    vec2 blocks = gl_FragCoord.xy / float(BLOCK), side = 0.5 - 0.5 * quad_inward();
    // Each fragment of a quad fetches one of the four texels round it.
    vec4 own = point_sample(in_scatter, (floor(blocks) + side + 0.5) / ceil(view.size / float(BLOCK)));
    float along_view = min(view_depth(point_sample(depth, gl_FragCoord.xy * view.pixel_size).r), HALF_MAX);
    own.a = 1.0 / max(own.a, 1e-4);
    vec4 beside = in_other_column(own), texels[4] = vec4[](own, beside, in_other_row(own), in_other_row(beside)), sum = vec4(0.0);
    vec2 across = fract(blocks) * (float(BLOCK) / float(BLOCK + 1u));
    for (int corner = 0; corner < 4; corner++) {
        vec2 nearness = mix(1.0 - across, across, abs(side - vec2(corner & 1, corner >> 1)));
        float ratio = max(texels[corner].a * along_view, 1e-6);
        sum += vec4(max(texels[corner].rgb, 0.0), 1.0) * nearness.x * nearness.y * sqrt(bilateral_weight(ratio, 1.0));
    }
    out_color = vec4(sum.rgb / max(sum.a, 1e-12), 0.0);
}
