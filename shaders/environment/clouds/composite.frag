#version 450
// Lays the clouds over whatever lies behind them.
#include <common/point.glsl>
#include <common/view.glsl>
#include "layer.glsl"

layout(binding = 8) uniform sampler2D depth;

// No cloud is nearer than this.
layout(push_constant) uniform Clouds { float nearest; } clouds;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

void main() {
    float range = view_depth(point_sample(depth, uv).r) * length(view_ray(uv));
    out_color = vec4(0.0);
    if (range >= clouds.nearest) out_color = clouds_before(uv, range);
}
