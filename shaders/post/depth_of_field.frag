#version 450
// Depth of field by scatter-as-gather: each sample on a spiral counts if its circle of confusion reaches this pixel,
// and the more the smaller that circle is.

#include <common/math.glsl>
#include <common/noise.glsl>
#include <common/view.glsl>

layout(binding = 8) uniform sampler2D color;
layout(binding = 9) uniform sampler2D depth;

layout(push_constant) uniform Lens {
    float inverse_focus;
    // The circle's radius in pixels, for each unit of difference in one over the distance; and its greatest.
    float spread;
    float most;
} lens;

layout(location = 0) out vec4 out_color;

const int SAMPLES = 64;

// Negative behind the focus.
float confusion_at(ivec2 pixel) {
    return clamp((1.0 / view_depth(texelFetch(depth, pixel, 0).r) - lens.inverse_focus) * lens.spread, -lens.most, lens.most);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float own = confusion_at(pixel), jitter = interleaved_gradient_noise(gl_FragCoord.xy, view.noise_frame);
    // Far enough for what is in front to spread over this.
    float reach = clamp(1.5 * max(abs(own), lens.inverse_focus * lens.spread), 1.0, lens.most + 1.0), stride = (reach - 0.5) / float(SAMPLES);
    vec4 sum = vec4(min(texelFetch(color, pixel, 0).rgb, HALF_MAX), 1.0) * (0.25 / max(own * own, 0.25));
    for (int index = 0; index < SAMPLES; index++) {
        float radius = 0.5 + (float(index) + 0.5) * stride, angle = fract(float(index) * 0.381966 + jitter) * 2.0 * PI - PI;
        ivec2 there = clamp(ivec2(gl_FragCoord.xy + vec2(cos(angle), sin(angle)) * radius), ivec2(0), ivec2(view.size) - 1);
        float theirs = confusion_at(there);
        // What is behind does not blur over what is in front.
        float circle = theirs < own ? min(abs(theirs), abs(own)) : abs(theirs);
        float weight = saturate((circle - radius) / stride + 0.5) * 2.0 * radius * stride / max(circle * circle, 0.25);
        sum += vec4(min(texelFetch(color, there, 0).rgb, HALF_MAX), 1.0) * weight;
    }
    out_color = vec4(sum.rgb / sum.a, 1.0);
}
