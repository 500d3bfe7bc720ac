#version 450
// Averages the picture along each pixel's motion vector.
#include <common/noise.glsl>
#include <common/view.glsl>

layout(binding = 8) uniform sampler2D color;
layout(binding = 9) uniform sampler2D motion;

layout(push_constant) uniform Shutter { float share; } shutter;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

const int TAPS = 12;

void main() {
    vec2 path = texture(motion, uv).xy * view.pixel_size * shutter.share;
    float offset = interleaved_gradient_noise(gl_FragCoord.xy, view.noise_frame);
    out_color = vec4(0.0);
    for (int tap = 0; tap < TAPS; tap++) {
        out_color += texture(color, uv + path * ((float(tap) + offset) / float(TAPS) - 0.5)) / float(TAPS);
    }
}
