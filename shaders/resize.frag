#version 450
// Copies the finished picture to a part of a target of any size.
#include "common/output.glsl"

layout(binding = 8) uniform sampler2D picture;

// As shares of the target.
layout(push_constant) uniform Area { vec2 corner; vec2 size; } area;

layout(location = 0) in vec2 uv;

void main() {
    write_encoded(textureLod(picture, (uv - area.corner) / area.size, 0.0).rgb);
}
