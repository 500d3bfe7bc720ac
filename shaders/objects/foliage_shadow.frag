#version 450
#include "variant.glsl"

layout(set = 1, binding = 0) uniform sampler2D color_map;

layout(location = 0) in vec2 uv;

void main() {
    if (IS_CUT_OUT && texture(color_map, uv).a < 0.5) discard;
}
