#version 450
#include "objects/placement.glsl"

layout(push_constant) uniform Cascade {
    mat4 clip_from_world;
} cascade;

void main() {
    gl_Position = cascade.clip_from_world * vec4(placed_position(), 1.0);
}
