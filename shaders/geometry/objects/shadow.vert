#version 450
#include "placement.glsl"

layout(push_constant) uniform Placing {
    mat4 clip_from_world;
} placing;

void main() {
    gl_Position = placing.clip_from_world * vec4(placed(in_position), 1.0);
}
