// Sorts each pixel's list and blends it front to back.
//
// One walk of the list picks its nearest eight nodes by insertion into an array that is only ever indexed
// by constants, and so stays in registers. Deeper lists are walked again for the next eight.
#include <common/color.glsl>
#include "band.glsl"
#include "node.glsl"

layout(local_size_x = TILE_WIDTH, local_size_y = 4) in;

layout(binding = 8, r32ui) readonly uniform uimage2D heads;
layout(binding = 9) readonly buffer Nodes { Node nodes[]; };
// Premultiplied. It arrives holding what overflowed the pool.
layout(binding = 10, rgba16f) uniform image2D translucency;

#ifdef WITH_GLASS
// What all the layers let through, and the blur of what is behind them; that is negative where `bends` has nothing.
layout(binding = 11, rgba16f) writeonly uniform image2D filters;
// The uv by which they shift it, and the view depth of the nearest glass.
layout(binding = 12, rgba16f) writeonly uniform image2D bends;
#define Filter vec3
#else
layout(binding = 11) readonly buffer Tiles { uint tiles[]; };
#define Filter float
#endif

// Writes each list's length instead of its colour.
layout(constant_id = 0) const bool COUNTS_LAYERS = false;

const uint BATCH = 8u;
const uint EXACT_LAYERS = 32u;
const uint MAX_LAYERS = 1024u;

// A layer is its key, the link to it and its colour. Links vary from frame to frame, so ties go by
// colour, or coplanar surfaces would flicker; the link only tells identical layers apart.
bool is_nearer(uvec3 one, uvec3 other) {
    return one.x != other.x ? one.x > other.x : (one.z != other.z ? one.z > other.z : one.y < other.y);
}

// One or more layers: the light that they add, and what they let through.
struct Stack {
    vec3 light;
    Filter through;
};

// The sums of the glass's shifts and blurs so far, and the depth of the nearest.
vec4 bend = vec4(0.0, 0.0, 0.0, HALF_MAX);

void blend_behind(inout Stack front, Stack back) {
    front = Stack(front.light + back.light * front.through, front.through * back.through);
}

Stack unpack_layer(uvec3 layer) {
    float opacity = node_opacity(layer.x);
#ifdef WITH_GLASS
    if (opacity == 0.0 && layer.x != 0u) {
        if ((layer.x & BENDS) != 0u) {
            vec2 blur_and_depth = unpackHalf2x16(nodes[layer.y].next);
            bend = vec4(bend.xyz + vec3(unpackHalf2x16(nodes[layer.y].key), blur_and_depth.x), min(bend.w, blur_and_depth.y));
        }
        return Stack(unpack_rgb9e5(layer.z), unpack_rgb9e5(nodes[layer.y].color));
    }
#endif
    return Stack(unpack_rgb9e5(layer.z) * opacity, Filter(1.0 - opacity));
}

// The layers behind `last` as one: their mean colour, and exactly their combined opacity.
Stack merge_behind(uint head, uvec3 last) {
    Stack all = Stack(vec3(0.0), Filter(1.0));
    Filter opacities = Filter(1e-6);
    for (uint link = head, count = 0u; link != 0u && count < MAX_LAYERS; count++) {
        Node node = nodes[link - 1u];
        uvec3 layer = uvec3(node.key, link, node.color);
        Stack one = unpack_layer(is_nearer(last, layer) ? layer : uvec3(0u));
        all = Stack(all.light + one.light, all.through * one.through);
        opacities += 1.0 - one.through;
        link = node.next;
    }
    return Stack(all.light / opacities * (1.0 - all.through), all.through);
}

void main() {
#ifdef WITH_GLASS
    // Rows are dealt out in eight hands: a driver may give each core one run of workgroups, and layers bunch up.
    uint hand = gl_NumWorkGroups.y / 8u, row = gl_WorkGroupID.y % hand * 8u + gl_WorkGroupID.y / hand;
    uvec2 pixel = band.low + uvec2(gl_GlobalInvocationID.x, row * 4u + gl_LocalInvocationID.y);
#else
    uvec2 pixel = tile_corner(tiles[gl_WorkGroupID.x]) + uvec2(gl_LocalInvocationID.x, gl_GlobalInvocationID.y);
#endif
    if (any(lessThan(pixel, band.low)) || any(greaterThanEqual(pixel, band.high))) return;
    if (all(greaterThanEqual(pixel, band.skipped_low)) && all(lessThan(pixel, band.skipped_high))) return;
    uint head = imageLoad(heads, ivec2(pixel)).r;
#ifndef WITH_GLASS
    if (head == 0u) return;
#endif

    Stack stack = Stack(vec3(0.0), Filter(1.0));
    uvec3 last = uvec3(0xffffffffu, 0u, 0u);
    uint count = 0u, blended = 0u;
    // Most lists are one node long.
    if (head != 0u && nodes[head - 1u].next == 0u) {
        stack = unpack_layer(uvec3(nodes[head - 1u].key, head, nodes[head - 1u].color));
        count = 1u, head = 0u;
    }
    while (head != 0u) {
        uvec3 nearest[BATCH];
        for (uint slot = 0u; slot < BATCH; slot++) nearest[slot] = uvec3(0u);
        count = 0u;
        for (uint link = head; link != 0u && count < MAX_LAYERS; count++) {
            Node node = nodes[link - 1u];
            uvec3 layer = uvec3(node.key, link, node.color);
            link = node.next;
            layer = blended == 0u || is_nearer(last, layer) ? layer : uvec3(0u);
            for (uint slot = 0u; slot < BATCH; slot++) {
                bool displaces = is_nearer(layer, nearest[slot]);
                uvec3 held = nearest[slot];
                nearest[slot] = displaces ? layer : held;
                layer = displaces ? held : layer;
            }
        }
        for (uint slot = 0u; slot < BATCH; slot++) {
            if (nearest[slot].y != 0u) blend_behind(stack, unpack_layer(nearest[slot]));
        }
        last = nearest[BATCH - 1u];
        blended += BATCH;
        if (blended >= min(count, EXACT_LAYERS)) break;
    }

    if (count > EXACT_LAYERS) blend_behind(stack, merge_behind(head, last));
    vec4 overflow = imageLoad(translucency, ivec2(pixel));
    // Hidden fragments have left only their opacity there, and are taken to look like those in front.
    if (all(lessThan(vec3(stack.through), vec3(HIDDEN_SHARE)))) overflow.rgb = stack.light * overflow.a;
    blend_behind(stack, Stack(overflow.rgb, Filter(1.0 - overflow.a)));
#ifdef WITH_GLASS
    imageStore(filters, ivec2(pixel), vec4(stack.through, bend.w < HALF_MAX ? bend.z : -1.0));
    if (bend.w < HALF_MAX) imageStore(bends, ivec2(pixel), bend.xyww);
    float opacity = 1.0 - luminance(stack.through);
#else
    float opacity = 1.0 - stack.through;
#endif
    // A half just under 1 would let a 2000th of the sun through.
    imageStore(translucency, ivec2(pixel), COUNTS_LAYERS ? vec4(count) : vec4(min(stack.light, HALF_MAX), opacity > 0.9997 ? 1.0 : opacity));
}
