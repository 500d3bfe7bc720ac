#version 450
// Copies the finished picture to a part of a target of any size, and makes the rest black.
#include <common/output.glsl>

layout(binding = 8) uniform sampler2D picture;

// As shares of the target.
layout(push_constant) uniform Area { vec2 corner; vec2 size; } area;

layout(location = 0) in vec2 uv;

void main() {
    vec2 place = (uv - area.corner) / area.size;
    write_encoded(place == clamp(place, 0.0, 1.0) ? textureLod(picture, place, 0.0).rgb : vec3(0.0));
}
