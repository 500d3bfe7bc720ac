#version 450
#include "variant.glsl"

layout(set = 1, binding = 0) uniform sampler2D cutout_map;

layout(location = 0) in vec2 uv;

void main() {
    if (IS_CUT_OUT && texture(cutout_map, uv).a < 0.5) discard;
}
