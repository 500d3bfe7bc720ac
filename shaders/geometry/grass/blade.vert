#version 450
// One blade of a square of grass. Blades are ranked, and the higher ranks shrink away with distance
// while the rest widen, so the meadow keeps its cover.
#include <common/octahedral.glsl>
#include <common/view.glsl>
#include <geometry/terrain/ground.glsl>
#include "meadow.glsl"

// The blade's rank, the side of it from -1 to 1, and the height up it from 0 to 1.
layout(location = 0) in vec3 in_blade;
layout(location = 1) in vec2 in_corner;
// The ground's slope in the middle of the square.
layout(location = 2) in vec2 in_slope;

layout(location = 0) out vec4 color_and_height;
// The normal is octahedral, and the motion as `write_swaying_gbuffer` takes it.
layout(location = 1) out vec4 normal_and_motion;

const vec3 STRAW = vec3(0.45, 0.38, 0.13);

// The way that a blade is pushed over; of length 1 where it lies flat.
vec2 parting(vec3 root) {
    vec2 push = vec2(0.0);
    for (int index = 0; index < 4; index++) {
        vec3 offset = root - meadow.partings[index].xyz;
        float nearness = fade_out(0.35, 1.0, length(offset) / max(meadow.partings[index].w, 1e-6));
        push += offset.xz * (nearness / max(length(offset.xz), 1e-3));
    }
    return push / max(length(push), 1.0);
}

void main() {
    // Blades are ranked in pairs. Where a pair is a flower, both stand on one root: its stalk, and then its head.
    uint rank = uint(in_blade.x), square_bits = hash_cell(ivec2(round(in_corner / meadow.square)));
    uint bits = scramble(square_bits + (rank & ~1u));
    float bloom = unit_float(scramble(~bits)), blooming = meadow.flowers * 0.08;
    bool is_second = (rank & 1u) != 0u;
    bits = is_second && bloom >= blooming ? scramble(square_bits + rank) : bits;
    vec4 random = unpackUnorm4x8(bits), more = unpackUnorm4x8(scramble(bits));
    vec2 root = in_corner + random.xy * meadow.square, uv = (root - meadow.ground_square.xy) / meadow.ground_square.z;
    vec3 position = vec3(root.x, ground_height(root, meadow.ground_square), root.y);
    float range = distance(position, view.detail_eye), thinning = max(range / meadow.dense_range, 1.0);
    float growth = uv == clamp(uv, 0.0, 1.0) ? textureLod(grass_map, uv, 0.0).r : 0.0, clump = noise(root * 0.9);
    float presence = fade_out(0.7, 1.0, in_blade.x / meadow.blades * thinning * thinning) * fade_out(0.75, 1.0, range / meadow.range);
    float drift = flower_drift(root);
    bool is_flower = bloom < blooming * smoothstep(0.1, 0.7, abs(drift)) && growth > 0.6;
    float height = meadow.height * (is_flower ? 0.7 + 0.2 * random.z : 0.28 + 0.46 * random.z * random.z) * growth * (1.0 + 0.35 * clump) * presence;

    vec2 facing = wrapped_cos_sin(random.w * 2.0 * PI), push = parting(position);
    vec3 wave = noise_with_slope(root * 0.22 - view.wind * view.time * 0.55);
    vec2 flutter = 0.35 * wrapped_cos_sin(view.time * 3.1 + more.x * 6.0);
    float gust = wave.x + flutter.y, gust_rate = 3.1 * flutter.x - 0.55 * dot(wave.yz, view.wind);
    vec2 lean = (facing * (0.15 + 0.55 * more.y) + view.wind * min(view.wind_strength * (0.25 + 0.3 * gust), 1.0)) * (1.0 - length(push));
    float up = in_blade.z, width = 0.011 * pow(thinning, 1.2) * (1.0 - 0.35 * up) * step(0.02, height);
    vec3 color = mix(grass_color(root) * (0.8 + 0.5 * more.z), STRAW, up * up * step(0.9, more.w));
    if (is_flower) width *= 0.35;
    if (is_flower && is_second) {
        // The lower corners close into the stalk's top and the rest open into a head.
        color = flower_color(drift);
        width = (up > 0.0 || abs(in_blade.y) > 1.0 ? 0.018 : 0.008) * sqrt(thinning) * presence;
        up = 1.0 + (up - 0.5) * min(0.03 * sqrt(thinning) * presence / max(height, 1e-3), 0.5);
    }
    position.xz += vec2(-facing.y, facing.x) * in_blade.y * width + (lean * up + push * 0.9) * height * up;
    position.y += height * up * (1.0 - 0.25 * dot(lean, lean) * up) * (1.0 - 0.75 * length(push));

    color_and_height = vec4(color, min(up, 1.0));
    gl_Position = view.clip_from_world * vec4(position, 1.0);
    float is_free = step(view.wind_strength * (0.25 + 0.3 * gust), 1.0) * (1.0 - length(push));
    vec2 leant = view.wind * (view.wind_strength * 0.3 * gust_rate * view.sway_step * is_free * height * up * up);
    vec2 motion = pixels_moved(gl_Position, vec3(-leant.x, 0.5 * dot(lean, leant), -leant.y));
    normal_and_motion = vec4(to_octahedral(grass_normal(in_slope) + vec3(facing.x, 0.0, facing.y) * 0.35), motion);
}
