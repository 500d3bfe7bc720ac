#version 450
#include "math.glsl"

layout(binding = 8) uniform sampler2D source;

layout(location = 0) out vec4 out_color;

void main() {
    out_color = min(texelFetch(source, ivec2(gl_FragCoord.xy), 0), HALF_MAX);
}
