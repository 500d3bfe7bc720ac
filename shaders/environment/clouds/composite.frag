#version 450
// Lays the clouds over whatever lies behind them.
#include <common/view.glsl>
#include "layer.glsl"

layout(binding = 8) uniform sampler2D depth;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

void main() {
    out_color = clouds_before(uv, view_depth(texelFetch(depth, ivec2(gl_FragCoord.xy), 0).r) * length(view_ray(uv)));
}
