#version 450
// A workgroup culls the members of one chunk, which are instances or else the clusters of one instance. It makes a
// command for each LOD of the instances, which it copies out nearest first, or for each run of clusters.
#include "pick.glsl"
#include "visibility.glsl"

layout(local_size_x = 64) in;

struct Instance {
    vec4 row0;
    vec4 row1;
    vec4 row2;
    uvec4 paint;
};

struct Part {
    vec3 center;
    uint first_index;
    vec3 extent;
    uint index_count;
    vec3 cone_axis;
    float cone_cutoff;
    float error;
    float _pad0;
    vec2 _pad1;
};

layout(binding = 5) readonly buffer Work { uint work[]; };
layout(binding = 6) readonly buffer Groups { DispatchCommand groups[]; };
layout(binding = 7) buffer Counts { uint counts[]; };
layout(binding = 8) readonly buffer Scenery { Instance scenery[]; };
layout(binding = 9) readonly buffer Actors { Instance actors[]; };
layout(binding = 10) readonly buffer SceneryParts { Part scenery_parts[]; };
layout(binding = 11) readonly buffer ActorParts { Part actor_parts[]; };
layout(binding = 12) writeonly buffer Slots { Instance slots[]; };
layout(binding = 13) writeonly buffer Picks { Pick picks[]; };

const uint UNSEEN = ~0u;

// Five bits of LOD, 21 of depth and six of the member.
shared uint keys[64];
shared uint finished[2];

Part part_at(bool is_scenery, uint index) {
    if (is_scenery) return scenery_parts[index];
    return actor_parts[index];
}

// In the mesh's own space, where its cones hold whatever the transform.
bool faces_away(uint view, Part cluster, mat3 turn, vec3 origin) {
    mat3 mesh_from_world = inverse(turn);
    bool is_parallel = viewpoints[view].is_parallel != 0u;
    vec3 ray = is_parallel ? mesh_from_world * viewpoints[view].forward : cluster.center - mesh_from_world * (viewpoints[view].eye - origin);
    return dot(ray, cluster.cone_axis) > cluster.cone_cutoff * length(ray) + (is_parallel ? 0.0 : length(cluster.extent));
}

void main() {
    uint job = gl_WorkGroupID.y * ROW + gl_WorkGroupID.x, member = gl_LocalInvocationID.x;
    if (job >= groups[1].x) return;
    uint view = work[job] >> 28, index = work[job] & 0xfffffffu, mark_at = viewpoints[view].first_mark + index;
    Chunk chunk = chunk_at(index);
    bool is_scenery = index < culling.scenery_chunks, has_clusters = (chunk.flags & HAS_CLUSTERS) != 0u;
    uvec4 mark = uvec4(0u);
    if (keeps_marks(chunk)) mark = marks[mark_at];
    if (member < 2u) finished[member] = 0u;
    barrier();

    uint key = UNSEEN, level = 0u;
    Instance instance;
    bool is_finished = member >= chunk.count || ((member < 32u ? mark.x : mark.y) >> (member & 31u) & 1u) != 0u;
    if (!is_finished) {
        uint at = chunk.first_instance + (has_clusters ? 0u : member);
        if (is_scenery) {
            instance = scenery[at];
        } else {
            instance = actors[at];
        }
        mat3 turn = transpose(mat3(instance.row0.xyz, instance.row1.xyz, instance.row2.xyz)), gram = transpose(turn) * turn;
        vec3 origin = vec3(instance.row0.w, instance.row1.w, instance.row2.w), sums = abs(gram[0]) + abs(gram[1]) + abs(gram[2]);
        vec3 center = turn * chunk.mesh_center + origin, extent = chunk.mesh_extent;
        float radius = max(chunk.mesh_radius * sqrt(max(sums.x, max(sums.y, sums.z))), 1e-15);
        float allowed = allowed_error(view, chunk, distance(center, viewpoints[view].eye), radius);
        for (uint next = 1u; next < chunk.level_count; next++) level += uint(part_at(is_scenery, chunk.first_level + next).error <= allowed);

        is_finished = level < chunk.levels.x || level >= chunk.levels.y;
        if (has_clusters) {
            Part cluster = scenery_parts[chunk.first_cluster + member];
            is_finished = is_finished || (chunk.flags & viewpoints[view].faces_one_way) != 0u && faces_away(view, cluster, turn, origin);
            center = turn * cluster.center + origin, extent = cluster.extent, radius = 3e38;
        }
        if (!is_finished) {
            Box box = padded_box(center, mat3(turn[0] * extent.x, turn[1] * extent.y, turn[2] * extent.z), chunk.sway * culling.wind_strength);
            if (is_outside(view, box, radius)) {
                // A cascade's frustum moves on while its marks last.
                is_finished = culling.phase != SUN;
            } else if (!is_occluded(view, box, chunk.flags)) {
                float depth = max(dot(center - viewpoints[view].eye, viewpoints[view].forward), 0.0);
                key = level << 27 | floatBitsToUint(depth) >> 10 << 6 | member;
                is_finished = true;
            }
        }
    }
    keys[member] = key;
    if (is_finished) atomicOr(finished[member >> 5], 1u << (member & 31u));
    barrier();

    // Ranks come from the keys alone, so that every run draws in the same order.
    uint rank = 0u, alike = 0u, rank_among_alike = 0u, seen = 0u, run_end = member;
    if (key != UNSEEN || member == 0u && culling.phase == EARLY) {
        for (uint other = 0u; other < chunk.count; other++) {
            uint its = keys[other];
            bool is_alike = its >> 27 == level;
            rank += uint(its < key), alike += uint(is_alike), rank_among_alike += uint(is_alike && its < key);
            seen += uint(its != UNSEEN), run_end += uint(other == run_end && its != UNSEEN);
        }
    }
    if (member == 0u && keeps_marks(chunk)) marks[mark_at] = uvec4(finished[0], finished[1], culling.phase == EARLY ? seen : 0u, 0u);
    if (key == UNSEEN) return;

    uint slot = viewpoints[view].first_slot + chunk.first_slot + (has_clusters ? 0u : mark.z + rank);
    if (!has_clusters || rank == 0u) slots[slot] = instance;
    if (has_clusters ? member > 0u && keys[member - 1u] != UNSEEN : rank_among_alike > 0u) return;

    Part first = part_at(is_scenery, has_clusters ? chunk.first_cluster + member : chunk.first_level + level);
    Pick pick = Pick(first.index_count, alike, first.first_index, int(chunk.vertex_offset), slot, key & 0x7ffffc0u);
    if (has_clusters) {
        Part last = scenery_parts[chunk.first_cluster + run_end - 1u];
        pick.index_count = last.first_index + last.index_count - first.first_index, pick.instance_count = 1u;
    }
    uint list_start = viewpoints[view].first_command + chunk.first_command + (level - chunk.levels.x) * chunk.commands_per_level;
    uint list = viewpoints[view].first_list + chunk.first_list + ((chunk.flags & LISTS_LEVELS) != 0u ? level : 0u);
    picks[list_start + atomicAdd(counts[list], 1u)] = pick;
}
