#version 450
#define FOR_SHADOW_MAP
#include "sway.glsl"

layout(location = 4) in vec2 in_uv;
layout(location = 5) in uvec4 in_paint;

layout(location = 0) out vec2 uv;

void main() {
    uv = in_uv;
    gl_Position = placing.clip_from_world * vec4(swayed_position(in_paint), 1.0);
}
