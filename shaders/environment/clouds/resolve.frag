#version 450
// Blends this frame's rays with those of the frames before, found again by the clouds' distance.
#include <common/point.glsl>
#include <common/view.glsl>
#include "checker.glsl"

layout(binding = 8) uniform sampler2D traced;
layout(binding = 9) uniform sampler2D spans;
layout(binding = 10) uniform sampler2D history;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;
layout(location = 1) out vec4 out_span;

vec2 traced_uv(ivec2 block) {
    return (vec2(block.x >> 1, block.y) + 0.5) / vec2(checker.size.x + 1u >> 1, checker.size.y);
}

void main() {
    ivec2 block = ivec2(gl_FragCoord.xy);
    bool is_marched = (block.x & 1) == row_parity(block.y);
    // The four nearest others that are marched: at its corners if it is itself, and else at its sides.
    vec4 values[4], around = vec4(0.0), span = vec4(0.0), low = vec4(1e9), high = vec4(0.0);
    for (int index = 0; index < 4; index++) {
        ivec2 corner = ivec2(index & 1, index >> 1) * 2 - 1;
        ivec2 other = block + (is_marched ? corner : ivec2(corner.x + corner.y, corner.x - corner.y) / 2);
        vec4 value = point_sample(traced, traced_uv(other));
        values[index] = value, around += 0.25 * value, low = min(low, value), high = max(high, value);
        span += 0.25 * point_sample(spans, traced_uv(other));
    }
    // Between the others, it follows the pair that differs less, which keeps an edge sharp.
    vec2 changes = abs(vec2(values[0].a - values[3].a, values[1].a - values[2].a)) + 0.02;
    vec4 own = 0.5 * mix(values[0] + values[3], values[1] + values[2], changes.x / (changes.x + changes.y));
    if (is_marched) own = point_sample(traced, traced_uv(block));
    // A light blur takes most of the jitter's pattern out at once.
    vec4 current = mix(own, around, is_marched ? 0.15 : 0.0);
    out_span = is_marched ? mix(point_sample(spans, traced_uv(block)), span, 0.15) : span;

    float range = out_span.z > 0.01 ? 500.0 * (out_span.x + out_span.y) / out_span.z : 1e4;
    vec2 place = previous_uv(uv + view.jitter, buffer_depth(max(range, 1.0) / length(view_ray(uv + view.jitter))));
    // Each lookup blurs the past a little, so the faster it moves the sooner it is let go.
    float fresh = max(checker.fresh, min(length((place - uv) * vec2(checker.size)) * 0.15, 0.4));
    // What is only interpolated counts for less.
    fresh = is_marched ? min(1.7 * fresh, 1.0) : 0.3 * fresh;
    vec4 past = clamp(textureLod(history, place, 0.0), min(low, own), max(high, own));
    // At an edge that range reaches from nothing to a whole cloud, and would let an outline keep a brighter hour's light.
    vec3 brightest = own.rgb / max(own.a, 1e-3);
    for (int index = 0; index < 4; index++) brightest = max(brightest, values[index].rgb / max(values[index].a, 1e-3));
    past.rgb = min(past.rgb, brightest * past.a);
    out_color = checker.fresh < 1.0 && place == clamp(place, 0.0, 1.0) && !any(isnan(past)) ? mix(past, current, fresh) : current;
}
