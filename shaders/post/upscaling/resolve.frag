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
    uvec4 words = point_sample(guide, (nearest + 0.5) / sizes.drawn);
    vec2 place = gl_FragCoord.xy + unpackHalf2x16(words.z);
    vec4 past = textureLod(history, place * texel, 0.0);
    if (IS_BICUBIC) past.rgb = sharpened(history, place, texel, past);

    // A history that is out of range belongs to something else.
    vec4 low = unpackUnorm4x8(words.x);
    vec3 kept = clamp(past.rgb, low.rgb, unpackUnorm4x8(words.y).rgb), current = unpackUnorm4x8(words.w).rgb;
    float held = min(past.a, low.a) * MAX_WEIGHT * max(1.0 - 5.0 * max_component(abs(kept - past.rgb)), 0.0);
    // A short history needs a wide, flat kernel, or the samples would show as a grid of dots; and with none, as blocks.
    vec2 ratio = sizes.shown / sizes.drawn, miss = (at - nearest - 0.5) * mix(min(ratio, 2.0), ratio, square(low.a));
    float haste = saturate(1.25 - 5.0 * low.a);
    float weight = 0.01 + 0.04 * (1.0 - low.a) + 0.8 * haste + square(max(1.0 - mix(0.3, 1.5, low.a) * dot(miss, miss), 0.0));
    // An actor turns and its light changes, so its history is often cut short, and the dots would show.
    bool is_actor = words.y >> 31 != 0u;
    if (is_actor) weight = max(weight, 0.5);
    if (held < 0.4 || haste > 0.0 || is_actor) current = textureLod(picture, at / sizes.drawn, 0.0).rgb;
    vec3 color = mix(kept, current, weight / (held + weight));
    // What haste adds is blurred, and should not last.
    out_history = vec4(color, (held + weight - 0.8 * haste) / MAX_WEIGHT);
    write_encoded(color);
}
