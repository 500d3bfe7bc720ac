#version 450
// Blends this frame's rays with those of the frames before, found again by the clouds' distance.
#include <common/view.glsl>

layout(binding = 8) uniform sampler2D traced;
layout(binding = 9) uniform sampler2D spans;
layout(binding = 10) uniform sampler2D history;

layout(push_constant) uniform Blend {
    // The new frame's least share; 1 after a cut.
    float fresh;
} blend;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy), last = textureSize(traced, 0) - 1;
    vec4 current = vec4(0.0), low = vec4(1e9), high = vec4(0.0);
    for (int index = 0; index < 9; index++) {
        vec4 value = texelFetch(traced, clamp(texel + ivec2(index % 3, index / 3) - 1, ivec2(0), last), 0);
        // A light blur takes most of the jitter's pattern out at once.
        current += value * (index == 4 ? 0.68 : index % 2 == 1 ? 0.06 : 0.02);
        low = min(low, value);
        high = max(high, value);
    }
    vec3 span = texelFetch(spans, texel, 0).xyz, ray = view_ray(uv + view.jitter);
    float range = span.z > 0.01 ? 500.0 * (span.x + span.y) / span.z : 1e4;
    vec2 place = previous_uv(uv + view.jitter, buffer_depth(max(range, 1.0) / length(ray)));
    // Each lookup blurs the past a little, so the faster it moves the sooner it is let go.
    float fresh = max(blend.fresh, min(length((place - uv) * vec2(last)) * 0.15, 0.4));
    vec4 past = clamp(textureLod(history, place, 0.0), low, high);
    out_color = fresh < 1.0 && place == clamp(place, 0.0, 1.0) && !any(isnan(past)) ? mix(past, current, fresh) : current;
}
