#version 450
#include "math.glsl"
#include "point.glsl"

layout(binding = 8) uniform sampler2D source;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

void main() {
    out_color = min(point_sample(source, uv), HALF_MAX);
}
