#version 450
// Spreads a grid over a lake, or in widening rings from under the eye to the horizon, and moves it by those
// waves that it is fine enough to carry.
#include "body.glsl"
#include "medium.glsl"

// From 0 to 1 along each way.
layout(location = 0) in vec2 in_node;

layout(constant_id = 15) const bool IS_ENDLESS = true;

// How far the waves have moved the point sideways, and which way the water deepens.
layout(location = 0) out vec4 shift_and_deepening;
layout(location = 1) flat out vec3 skylight;

// The rings' radii grow by this many factors of e. Then comes one more, at the horizon.
const float GROWTH = 5.8;
const float HORIZON = 1e5;

void main() {
    vec2 point = mix(body.area.xy, body.area.zw, in_node), cell = (body.area.zw - body.area.xy) * body.cell;
    float spacing = max(cell.x, cell.y);
    if (IS_ENDLESS) {
        float radius = max(abs(view.detail_eye.y - body.level), 2.0) * 0.4 * exp(GROWTH * in_node.y), angle = 2.0 * PI * fract(in_node.x) - PI;
        spacing = radius * max(GROWTH * body.cell.y, 2.0 * PI * body.cell.x);
        radius = in_node.y == 0.0 ? 0.0 : in_node.y == 1.0 ? max(HORIZON, 2.0 * radius) : radius;
        point = view.detail_eye.xz + vec2(cos(angle), sin(angle)) * radius;
    }
    float depth = depth_at(point), stride = max(spacing, 0.6);
    vec2 deepening = (vec2(depth_at(point + vec2(stride, 0.0)), depth_at(point + vec2(0.0, stride))) - depth) / stride;

    vec3 offset = vec3(0.0);
    vec2 groups = wave_groups(point);
    for (int index = 0; index < WAVES; index++) {
        vec4 wave = body.waves[index];
        vec2 here = wave_at(index, point, groups);
        vec2 turn = cos_sin_of_turns(here.x);
        float number = length(wave.xy);
        offset += vec3(-CHOP * turn.y * wave.xy / number, turn.x).xzy * wave.z * here.y * fade_out(0.8, 2.0, spacing * number);
    }
    offset *= swell_share(depth);
    offset.y += surf_at(point, depth).height * fade_out(1.0, 3.0, spacing);
    shift_and_deepening = vec4(offset.xz, clamp(deepening, -0.3, 0.3));
    skylight = water_skylight();
    gl_Position = view.clip_from_world * vec4(vec3(point.x, body.level, point.y) + offset, 1.0);
}
