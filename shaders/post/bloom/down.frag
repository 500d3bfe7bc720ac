#version 450
// Halves the picture, averaging four by four texels with four bilinear taps.
#include <common/math.glsl>

layout(binding = 8) uniform sampler2D source;

// The first step weighs bright texels down (a Karis average), or a single glint would pulse as a large blob.
layout(constant_id = 0) const bool IS_FIRST = false;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

void main() {
    vec2 texel = 1.0 / vec2(textureSize(source, 0));
    vec4 sum = vec4(0.0);
    for (int corner = 0; corner < 4; corner++) {
        vec3 color = min(textureLod(source, uv + texel * (vec2(corner & 1, corner >> 1) * 2.0 - 1.0), 0.0).rgb, HALF_MAX);
        sum += vec4(color, 1.0) / (IS_FIRST ? 8.0 + luminance(color) : 1.0);
    }
    out_color = vec4(sum.rgb / sum.a, 1.0);
}
