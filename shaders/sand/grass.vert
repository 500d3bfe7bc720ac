#version 450
// One blade of a square of grass. Blades are ranked, and the higher ranks shrink away with distance
// while the rest widen, so the meadow keeps its cover.
#include <common/view.glsl>
#include "ground.glsl"
#include "turf.glsl"
#include "wind.glsl"

// The blade's rank, the side of it from -1 to 1, and the height up it from 0 to 1.
layout(location = 0) in vec3 in_blade;
layout(location = 1) in vec2 in_corner;

layout(push_constant) uniform Meadow {
    float ground_width;
    float square;
    float blades;
    // All blades stand within this distance, and beyond it their number falls with its square.
    float dense_range;
    float range;
} meadow;

layout(location = 0) out vec4 color_and_height;
layout(location = 1) out vec3 normal;

void main() {
    uint bits = scramble(hash_cell(ivec2(round(in_corner / meadow.square))) + uint(in_blade.x));
    vec4 random = unpackUnorm4x8(bits), more = unpackUnorm4x8(scramble(bits));
    vec2 root = in_corner + random.xy * meadow.square;
    vec3 position = vec3(root.x, ground_height(root, meadow.ground_width), root.y);
    float range = distance(position, view.eye), thinning = max(range / meadow.dense_range, 1.0);
    float growth = turf_at(root, meadow.ground_width).y;
    float presence = fade_out(0.7, 1.0, in_blade.x / meadow.blades * thinning * thinning) * fade_out(0.75, 1.0, range / meadow.range);
    float height = (0.2 + 0.34 * random.z * random.z) * growth * (1.0 + 0.35 * noise(root * 0.9)) * presence;

    vec2 facing = vec2(cos(random.w * 2.0 * PI), sin(random.w * 2.0 * PI));
    float gust = noise(root * 0.22 - WIND * view.time * 0.55) + 0.35 * sin(view.time * 3.1 + more.x * 6.0);
    vec2 lean = facing * (0.15 + 0.55 * more.y) + WIND * (0.25 + 0.3 * gust);
    float up = in_blade.z, width = 0.011 * pow(thinning, 1.25) * (1.0 - 0.35 * up) * step(0.02, height);
    position.xz += vec2(-facing.y, facing.x) * in_blade.y * width + lean * height * up * up;
    position.y += height * up * (1.0 - 0.25 * dot(lean, lean) * up);

    color_and_height = vec4(mix(grass_color(root) * (0.8 + 0.5 * more.z), vec3(0.45, 0.38, 0.13), up * up * step(0.88, more.w)), up);
    normal = grass_normal() + vec3(facing.x, 0.0, facing.y) * 0.35;
    gl_Position = view.clip_from_world * vec4(position, 1.0);
}
