#version 450
// Motion vectors for custom passes: the camera's reprojection plus the objects' own motion, in pixels.
#include <common/view.glsl>

layout(binding = 8) uniform sampler2D depth;
// As `objects/motion.frag` writes it.
layout(binding = 9) uniform sampler2D object_motion;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec2 out_motion;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec2 previous = previous_uv(uv + view.jitter, texelFetch(depth, pixel, 0).r) + texelFetch(object_motion, pixel, 0).xy / 1000.0;
    out_motion = clamp((previous - uv) * view.size, -6e4, 6e4);
}
