#version 450
// Sorts each pixel's list and blends it front to back.
//
// One walk of the list picks its nearest eight nodes by insertion into an array that is only ever indexed
// by constants, and so stays in registers. Deeper lists are walked again for the next eight.
#include <common/color.glsl>
#include "node.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 8, r32ui) readonly uniform uimage2D heads;
layout(binding = 9) readonly buffer Nodes { Node nodes[]; };
// Premultiplied. It arrives holding what overflowed the pool.
layout(binding = 10, rgba16f) uniform image2D translucency;

layout(push_constant) uniform Band {
    uvec2 low;
    uvec2 high;
} band;

// Writes each list's length instead of its colour.
layout(constant_id = 0) const bool COUNTS_LAYERS = false;

const uint BATCH = 8u;
const uint EXACT_LAYERS = 32u;
const uint MAX_LAYERS = 1024u;

// A layer is its key, its place in the list and its colour. Places vary from frame to frame, so ties go by
// colour, or coplanar surfaces would flicker; the place only tells identical layers apart.
bool is_nearer(uvec3 one, uvec3 other) {
    return one.x != other.x ? one.x > other.x : (one.z != other.z ? one.z > other.z : one.y < other.y);
}

void blend_behind(inout vec4 front, vec4 back) {
    front += back * (1.0 - front.a);
}

vec4 premultiplied(uvec3 layer) {
    return vec4(unpack_rgb9e5(layer.z), 1.0) * node_opacity(layer.x);
}

// The layers behind `last` as one: their mean colour, and exactly their combined opacity.
vec4 merge_behind(uint head, uvec3 last) {
    vec4 sum = vec4(0.0);
    float transmittance = 1.0;
    for (uint link = head, place = 0u; link != 0u && place < MAX_LAYERS; place++) {
        Node node = nodes[link - 1u];
        uvec3 layer = uvec3(node.key, place, node.color);
        vec4 color = is_nearer(last, layer) ? premultiplied(layer) : vec4(0.0);
        sum += color;
        transmittance *= 1.0 - color.a;
        link = node.next;
    }
    return sum / max(sum.a, 1e-6) * (1.0 - transmittance);
}

void main() {
    uvec2 pixel = band.low + gl_GlobalInvocationID.xy;
    if (any(greaterThanEqual(pixel, band.high))) return;
    uint head = imageLoad(heads, ivec2(pixel)).r;
    if (head == 0u) return;

    vec4 color = vec4(0.0);
    uvec3 last = uvec3(0xffffffffu, 0u, 0u);
    uint count, blended = 0u;
    do {
        uvec3 nearest[BATCH];
        for (uint slot = 0u; slot < BATCH; slot++) nearest[slot] = uvec3(0u);
        count = 0u;
        for (uint link = head; link != 0u && count < MAX_LAYERS; count++) {
            Node node = nodes[link - 1u];
            link = node.next;
            uvec3 layer = uvec3(node.key, count, node.color);
            layer = blended == 0u || is_nearer(last, layer) ? layer : uvec3(0u);
            for (uint slot = 0u; slot < BATCH; slot++) {
                bool displaces = is_nearer(layer, nearest[slot]);
                uvec3 held = nearest[slot];
                nearest[slot] = displaces ? layer : held;
                layer = displaces ? held : layer;
            }
        }
        for (uint slot = 0u; slot < BATCH; slot++) blend_behind(color, premultiplied(nearest[slot]));
        last = nearest[BATCH - 1u];
        blended += BATCH;
    } while (blended < min(count, EXACT_LAYERS));

    if (count > EXACT_LAYERS) blend_behind(color, merge_behind(head, last));
    blend_behind(color, imageLoad(translucency, ivec2(pixel)));
    imageStore(translucency, ivec2(pixel), COUNTS_LAYERS ? vec4(count) : color);
}
