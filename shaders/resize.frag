#version 450
// Copies the finished picture to a target of any size.
#include "common/output.glsl"

layout(binding = 8) uniform sampler2D picture;

layout(location = 0) in vec2 uv;

void main() {
    write_encoded(textureLod(picture, uv, 0.0).rgb);
}
