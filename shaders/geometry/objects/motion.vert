#version 450
// Places a moving object both where it is and where it was.
#include <common/view.glsl>
#include "placement.glsl"

layout(location = 4) in vec4 in_previous0;
layout(location = 5) in vec4 in_previous1;
layout(location = 6) in vec4 in_previous2;
layout(location = 7) in vec3 in_previous_position;

// In the last frame's clip space: where the point was, and where it would have been had it stood still.
layout(location = 0) out vec4 moved;
layout(location = 1) out vec4 unmoved;

void main() {
    vec3 position = placed(in_position), previous = vec4(in_previous_position, 1.0) * mat3x4(in_previous0, in_previous1, in_previous2);
    moved = view.previous_clip_from_eye * vec4(previous - view.eye, 1.0);
    unmoved = view.previous_clip_from_eye * vec4(position - view.eye, 1.0);
    gl_Position = view.clip_from_world * vec4(position, 1.0);
    // A little nearer, to pass the test against its own depth in the G-buffer.
    gl_Position.z *= IS_ORTHOGRAPHIC ? 1.000004 : 1.001;
}
