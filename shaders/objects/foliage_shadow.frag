#version 450
#include "variant.glsl"

layout(set = 1, binding = 0) uniform sampler2D color_map;

layout(location = 0) in vec2 uv;

void main() {
    // One level is enough for a shadow, and half the work.
    if (IS_CUT_OUT && textureLod(color_map, uv, round(textureQueryLod(color_map, uv).x)).a < 0.5) discard;
}
