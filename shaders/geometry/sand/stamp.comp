#version 450
// Redraws the tiles of the footprint window that have changed, each from the prints that touch it.
#include <common/math.glsl>
#include <common/noise.glsl>

// Half a tile, since 128 threads are all that every device takes.
layout(local_size_x = 16, local_size_y = 8) in;

struct Tile {
    // In tiles from the world's origin.
    ivec2 place;
    uint first_stamp;
    uint end_stamp;
};

struct Stamp {
    vec2 position;
    vec2 heading;
    // 1 for a right foot, -1 for a left, 0 for a tyre.
    float side;
    // 1 when fresh, 0 when refilled.
    float remaining;
};

layout(binding = 8) readonly buffer Tiles { Tile tiles[]; };
layout(binding = 9) readonly buffer Stamps { Stamp stamps[]; };
layout(binding = 10, rgba16f) writeonly uniform image2D prints;

layout(push_constant) uniform Scale {
    float texel;
    float depth;
} scale;

float distance_to_segment(vec2 p, vec2 a, vec2 b) {
    return distance(p, mix(a, b, saturate(dot(p - a, b - a) / dot(b - a, b - a))));
}

// Signed distance to a sole, with x toward the outside of the foot and y toward the toes.
float sole(vec2 p) {
    float heel = distance_to_segment(p, vec2(0.002, -0.105), vec2(0.004, -0.085)) - 0.04;
    float arch = distance_to_segment(p, vec2(0.012, -0.07), vec2(0.017, 0.03)) - 0.035;
    float ball = distance_to_segment(p, vec2(0.006, 0.045), vec2(-0.012, 0.105)) - 0.048;
    return min(min(heel, ball), arch);
}

// A stretch of a tyre's groove, with a herringbone tread. It has no ends, and fades where the next begins.
vec2 roll(float height, Stamp stamp, vec2 point) {
    vec2 offset = point - stamp.position;
    float aside = abs(dot(offset, vec2(-stamp.heading.y, stamp.heading.x))), along = dot(offset, stamp.heading);
    float edge = aside - 0.085 + 0.006 * noise(point * 13.0), presence = fade_out(0.17, 0.23, abs(along)) * stamp.remaining;
    float dent = fade_out(-0.015, 0.02, edge) * fade_out(0.22, 0.25, abs(along)) * stamp.remaining;
    float bottom = -scale.depth * (0.82 + 0.18 * sin((along + aside) * 2.0 * PI / 0.1));
    float rim = smoothstep(-0.005, 0.03, edge) * fade_out(0.028, 0.085, edge) * 0.5;
    return vec2(mix(height, bottom, dent) + rim * scale.depth * presence, fade_out(0.03, 0.09, edge) * max(presence, dent));
}

// Presses one print into sand of this height. Returns the new height, and how much the sand was disturbed.
vec2 press(float height, Stamp stamp, vec2 point) {
    if (stamp.side == 0.0) return roll(height, stamp, point);
    vec2 offset = point - stamp.position;
    vec2 p = vec2(dot(offset, vec2(-stamp.heading.y, stamp.heading.x)) * stamp.side, dot(offset, stamp.heading));
    float crumble = noise(point * 17.0);
    float edge = sole(p) + 0.004 * crumble;
    float dent = fade_out(-0.018, 0.02, edge) * stamp.remaining;
    // Heel and ball carry the weight, and the toes push a heap up behind themselves.
    float bottom = -scale.depth * (1.0 - 0.16 * exp(-square((p.y + 0.02) / 0.045)));
    float rim = smoothstep(-0.005, 0.03, edge) * fade_out(0.028, 0.095, edge) * (0.55 + 0.13 * crumble + 0.6 * p.y);
    return vec2(mix(height, bottom, dent) + rim * scale.depth * stamp.remaining, fade_out(0.03, 0.1, edge) * stamp.remaining);
}

void main() {
    Tile tile = tiles[gl_WorkGroupID.x];
    ivec2 texel = tile.place * int(gl_WorkGroupSize.x) + ivec2(gl_LocalInvocationID.x, gl_GlobalInvocationID.y);
    vec2 center = (vec2(texel) + 0.5) * scale.texel, step = vec2(0.35, -0.35) * scale.texel;

    // Four samples round the centre give both a filtered height and its slope.
    vec4 heights = vec4(0.0);
    float trodden = 0.0;
    for (uint index = tile.first_stamp; index < tile.end_stamp; index++) {
        Stamp stamp = stamps[index];
        vec2 first = press(heights.x, stamp, center + step.yy);
        heights = vec4(first.x, press(heights.y, stamp, center + step.xy).x, press(heights.z, stamp, center + step.yx).x,
                       press(heights.w, stamp, center + step.xx).x);
        trodden = max(trodden, first.y);
    }
    vec2 slope = vec2(dot(heights, vec4(-1, 1, -1, 1)), dot(heights, vec4(-1, -1, 1, 1))) / (4.0 * step.x);
    imageStore(prints, texel & (imageSize(prints) - 1), vec4(dot(heights, vec4(0.25)), slope, trodden));
}
