#version 450
// Decides, for each pixel that was drawn, where its history lies, what colours that may have, and how far to trust it.
#include <post/motion.glsl>

layout(binding = 13) uniform sampler2D picture;
layout(binding = 14) uniform usampler2D last_guide;

layout(push_constant) uniform Past {
    // Of the output.
    vec2 size;
    uint has_history;
    uint has_guide;
    uint is_live;
} past;

// The least colour, with the share of its weight that the history may keep; the greatest colour, with 1 on a moving actor;
// the offset to the history, in the output's pixels; and the pixel's own colour, with how much translucency is near.
layout(location = 0) out uvec4 out_guide;

// The share of the last frame's range of colours that is kept, at rest.
const float MEMORY = 0.8;

void main() {
    vec2 uvs[4] = outward_uvs(view.pixel_size);
    vec4 outward[4];
    for (int index = 0; index < 4; index++) outward[index] = point_sample(picture, uvs[index]);
    vec4 values[9] = neighbourhood(outward);
    vec3 low = values[0].rgb, high = low;
    for (int index = 1; index < 9; index++) {
        low = min(low, values[index].rgb);
        high = max(high, values[index].rgb);
    }
    Motion motion = motion_here();
    vec2 offset = clamp(motion.offset * past.size, -6e4, 6e4), place = gl_FragCoord.xy + motion.offset * view.size;
    uvec4 last = point_sample(last_guide, place * view.pixel_size);
    // The range of colours takes in the neighbours, so theirs counts too. A faint spark can be far brighter than its backdrop.
    vec4 near = vec4(point_sample(translucency, 0.5 * (uvs[0] + uvs[3])).a);
    near += in_other_column(near);
    near += in_other_row(near);
    float veiled = saturate(8.0 * near.x), was_veiled = past.has_guide != 0u ? unpackUnorm4x8(last.w).a : 0.0;
    float speed = length(offset), moving = saturate(speed), is_changing = max(moving, float(past.is_live));
    // Where translucency has come or gone, the history is of something else.
    float veil = max(motion.translucency, abs(veiled - was_veiled)) * is_changing;
    // Each lookup between texels blurs the history a little, and the faster things move the less they look as they did.
    float trust = mix(1.0, 0.27, moving) * mix(1.0, 0.5, smoothstep(3.0, 12.0, length(motion.offset * view.size))) * (1.0 - 0.7 * veil);
    bool is_new = past.has_history == 0u || place != clamp(place, vec2(0.0), view.size);
    // Whether an actor was in motion here, and whether what was here moved otherwise, as something nearer does.
    vec4 moved = vec4(last.y >> 31, smoothstep(0.5, 1.5, distance(unpackHalf2x16(last.z), offset)), 0.0, 0.0);
    moved += in_other_column(moved);
    moved += in_other_row(moved);
    if (past.has_guide != 0u && !is_new) {
        vec3 last_low = unpackUnorm4x8(last.x).rgb, last_high = unpackUnorm4x8(last.y).rgb;
        // What a moving thing has just uncovered has no past: taking one is what leaves ghosts.
        is_new = last.y >> 24 != 0u && !motion.is_moving;
        // Jitter may have hidden the very edge of it.
        if (moved.x > 0.5 && !motion.is_moving) trust *= 0.1;
        // Detail finer than a pixel comes and goes, so the range closes slowly, unless the colour has changed outright.
        float gap = max_component(max(last_low - high, low - last_high));
        float memory = is_new ? 0.0 : MEMORY * fade_out(0.0, 0.02, gap) * fade_out(0.5, 8.0, speed) * (1.0 - max(veiled, was_veiled) * is_changing) * saturate(1.0 - moved.y);
        low -= floor(max(low - last_low, 0.0) * memory * 255.0) / 255.0;
        high += floor(max(last_high - high, 0.0) * memory * 255.0) / 255.0;
    }
    out_guide = uvec4(packUnorm4x8(vec4(low, is_new ? 0.0 : trust)), packUnorm4x8(vec4(high, motion.is_moving)), packHalf2x16(offset), packUnorm4x8(vec4(values[0].rgb, veiled)));
}
