#version 450
// Shows the middle slice.
#include "shown.glsl"

layout(binding = 8) uniform sampler3D source;

void main() {
    ivec3 size = textureSize(source, 0);
    ivec2 texel = texel_of(size.xy);
    show(color_of_value(texelFetch(source, ivec3(within(texel, size.xy), size.z / 2), 0).rgb), texel == within(texel, size.xy));
}
