#version 450
// Adds this frame to one pixel of the history, with a weight that falls with the distance to the nearest sample.
#include <common/output.glsl>
#include <common/quad.glsl>

layout(binding = 8) uniform sampler2D picture;
layout(binding = 9) uniform usampler2D guide;
// Alpha is the weight that it has gathered, as a share of MAX_WEIGHT.
layout(binding = 10) uniform sampler2D history;

layout(push_constant) uniform Sizes {
    vec2 drawn;
    vec2 jitter;
    vec2 shown;
} sizes;

layout(constant_id = 0) const bool IS_BICUBIC = true;

layout(location = 0) in vec2 uv;
layout(location = 1) out vec4 out_history;

// In samples that fell on the pixel's centre.
const float MAX_WEIGHT = 4.0;

void main() {
    vec2 at = uv * sizes.drawn + sizes.jitter, nearest = clamp(floor(at), vec2(0.0), sizes.drawn - 1.0), texel = 1.0 / sizes.shown;
    uvec3 words = texelFetch(guide, ivec2(nearest), 0).xyz;
    vec2 place = gl_FragCoord.xy + unpackHalf2x16(words.z);
    // Leaning toward the nearest texel blurs less, at the price of a slight waver.
    vec2 within = fract(place - 0.5), lean = IS_BICUBIC ? vec2(0.0) : 1.5 * within * (1.0 - within) * (2.0 * within - 1.0);
    vec4 past = textureLod(history, (place + lean) * texel, 0.0);
    if (IS_BICUBIC) past.rgb = sharpened(history, place, texel, past);
    vec3 current = textureLod(picture, at / sizes.drawn, 0.0).rgb;

    vec4 low = unpackUnorm4x8(words.x), high = unpackUnorm4x8(words.y);
    vec2 miss = (at - nearest - 0.5) * sizes.shown / sizes.drawn;
    // A short history needs a wide kernel, or the samples would show as a grid of dots.
    float weight = mix(0.3, 0.01, low.a) * (1.0 - low.a) + 0.01 + square(max(1.0 - mix(0.3, 1.0, low.a) * dot(miss, miss), 0.0));
    float total = min(past.a, low.a) * MAX_WEIGHT + weight;
    vec3 color = mix(mix(past.rgb, clamp(past.rgb, low.rgb, high.rgb), high.a), current, weight / total);
    out_history = vec4(color, total / MAX_WEIGHT);
    write_encoded(color);
}
