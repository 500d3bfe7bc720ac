#version 450
// Motion vectors: what an object's own motion adds to the camera's. Never exactly zero, which is what stands still.

layout(location = 0) in vec4 moved;
layout(location = 1) in vec4 unmoved;

// In pixels of a picture a thousand across, where half floats are at their finest.
layout(location = 0) out vec2 out_motion;

void main() {
    vec2 motion = 500.0 * (moved.xy / max(moved.w, 1e-6) - unmoved.xy / max(unmoved.w, 1e-6));
    out_motion = clamp(abs(motion.x) < 1e-3 ? vec2(1e-3, motion.y) : motion, -6e4, 6e4);
}
