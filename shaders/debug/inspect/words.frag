#version 450
#include "shown.glsl"

layout(binding = 8) uniform usampler2D source;

void main() {
    ivec2 size = textureSize(source, 0), texel = texel_of(size);
    show(color_of_word(texelFetch(source, within(texel, size), 0).r), texel == within(texel, size));
}
