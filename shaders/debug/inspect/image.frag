#version 450
#include "shown.glsl"

layout(binding = 8) uniform sampler2D source;

// 1 spreads the first channel into grey; 2 does so on a logarithmic scale, for perspective depth; 3 undoes sRGB decoding.
layout(constant_id = 2) const uint MAPPING = 0u;

void main() {
    ivec2 size = textureSize(source, 0), texel = texel_of(size);
    vec3 value = texelFetch(source, within(texel, size), 0).rgb;
    vec3 color = MAPPING == 1u ? color_of_value(value.rrr)
               : MAPPING == 2u ? vec3(saturate(1.0 + log2(max(value.r, 1e-9)) / 16.0))
               : MAPPING == 3u ? encode_srgb(value) : color_of_value(value);
    show(color, texel == within(texel, size));
}
