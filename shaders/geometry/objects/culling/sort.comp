#version 450
// Puts the commands of each list in order, nearest first. That saves overdraw, and undoes the order of the atomics.
#include "pick.glsl"

layout(local_size_x = 32) in;

struct List {
    uint first_command;
    uint capacity;
    uint count_at;
};

struct DrawCommand {
    uint index_count;
    uint instance_count;
    uint first_index;
    int vertex_offset;
    uint first_instance;
};

layout(binding = 0) readonly buffer Lists { List lists[]; };
layout(binding = 1) readonly buffer Counts { uint counts[]; };
layout(binding = 2) readonly buffer Picks { Pick picks[]; };
layout(binding = 3) writeonly buffer Commands { DrawCommand commands[]; };

// Without an indirect count, the rest of each list is run too.
layout(constant_id = 0) const bool EMPTIES_REST = false;

// Ranking is quadratic, so longer lists are sorted in blocks.
const uint BLOCK = 4096u;

void main() {
    uint job = gl_WorkGroupID.z * gl_NumWorkGroups.y + gl_WorkGroupID.y;
    if (job >= lists.length()) return;
    List list = lists[job];
    uint count = counts[list.count_at];
    for (uint at = gl_GlobalInvocationID.x; at < (EMPTIES_REST ? list.capacity : count); at += gl_NumWorkGroups.x * gl_WorkGroupSize.x) {
        Pick pick = Pick(0u, 0u, 0u, 0, 0u, 0u);
        uint rank = at;
        if (at < count) {
            pick = picks[list.first_command + at];
            rank = at / BLOCK * BLOCK;
            for (uint other = rank, end = min(rank + BLOCK, count); other < end; other++) {
                Pick its = picks[list.first_command + other];
                bool is_earlier = its.first_instance != pick.first_instance ? its.first_instance < pick.first_instance : its.first_index < pick.first_index;
                rank += uint(its.key != pick.key ? its.key < pick.key : is_earlier);
            }
        }
        commands[list.first_command + rank] = DrawCommand(pick.index_count, pick.instance_count, pick.first_index, pick.vertex_offset, pick.first_instance);
    }
}
