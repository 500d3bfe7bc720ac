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

// The least colour, with the most weight that the history keeps; the greatest, with how firmly it is held between the
// two; the offset to the history, in the output's pixels; and the depth, whose lowest bit marks a moving actor.
layout(location = 0) out uvec4 out_guide;

void main() {
    ivec2 pixels[4] = outward_pixels(ivec2(view.size));
    vec4 outward[4];
    for (int index = 0; index < 4; index++) outward[index] = texelFetch(picture, pixels[index], 0);
    vec4 values[9] = neighbourhood(outward);
    vec3 low = values[0].rgb, high = low;
    for (int index = 1; index < 9; index++) {
        low = min(low, values[index].rgb);
        high = max(high, values[index].rgb);
    }
    Motion motion = motion_here();
    vec2 offset = clamp(motion.offset * past.size, -6e4, 6e4), place = gl_FragCoord.xy + motion.offset * view.size;
    float speed = length(offset), moving = saturate(speed), veil = motion.translucency * max(moving, float(past.is_live));
    float trust = mix(1.0, 0.4, moving) * (1.0 - 0.7 * veil), firmness = max(mix(0.1, 1.0, moving), veil);
    bool is_new = past.has_history == 0u || place != clamp(place, vec2(0.0), view.size);
    // What a moving thing has just uncovered has no past: taking one is what leaves ghosts.
    if (past.has_guide != 0u && !is_new && !motion.is_moving) is_new = (texelFetch(last_guide, ivec2(min(place, view.size - 1.0)), 0).w & 1u) != 0u;
    out_guide = uvec4(packUnorm4x8(vec4(low, is_new ? 0.0 : trust)), packUnorm4x8(vec4(high, firmness)), packHalf2x16(offset), uint(motion.is_moving));
}
