#ifndef CULLING_TABLES_GLSL
#define CULLING_TABLES_GLSL
// What is to be culled, and for which views. `culling/tables.rs` and `culling/viewpoint.rs` say what each field is.
#include <common/dispatch.glsl>

struct Chunk {
    vec3 center;
    float largest;
    vec3 extent;
    float smallest;
    vec4 centers;
    vec3 mesh_center;
    float mesh_radius;
    vec3 mesh_extent;
    float sway;
    vec2 errors;
    uvec2 levels;
    uint flags;
    uint count;
    uint first_instance;
    uint first_slot;
    uint first_level;
    uint level_count;
    uint first_cluster;
    uint first_list;
    uint first_command;
    uint commands_per_level;
    uint vertex_offset;
    uint _pad;
};

const uint HAS_CLUSTERS = 1u, IS_FOLIAGE = 2u, IS_TRANSLUCENT = 4u, IS_THIN = 8u, MOVES = 16u, LISTS_LEVELS = 512u;

struct Viewpoint {
    vec4 planes[12];
    vec4 receivers[6];
    vec3 eye;
    float tolerance;
    vec3 forward;
    float foliage_tolerance;
    vec3 right;
    float margin;
    uint plane_count;
    uint is_parallel;
    uint skipped;
    uint faces_one_way;
    uint forgets;
    uint first_mark;
    uint first_slot;
    uint first_list;
    uint first_command;
    uint _pad0;
    uvec2 _pad1;
};

layout(binding = 0) readonly buffer SceneryChunks { Chunk scenery_chunks[]; };
layout(binding = 1) readonly buffer ActorChunks { Chunk actor_chunks[]; };
layout(binding = 2) readonly buffer Viewpoints { Viewpoint viewpoints[]; };
// For each view and chunk: a bit for each member that needs no more attention, and the slots that have been filled.
layout(binding = 3) buffer Marks { uvec4 marks[]; };

const uint SINGLE = 0u, EARLY = 1u, LATE = 2u, SUN = 3u;

layout(push_constant) uniform Round {
    // What the depth pyramid was drawn with.
    mat4 clip_from_world;
    uvec2 size;
    // Zero if there is no pyramid.
    uint pyramid_levels;
    uint phase;
    uint scenery_chunks;
    uint chunks;
    uint lists;
    float wind_strength;
} culling;

// Workgroups in a row of the second pass's dispatch.
const uint ROW = 32768u;

Chunk chunk_at(uint index) {
    if (index < culling.scenery_chunks) return scenery_chunks[index];
    return actor_chunks[index - culling.scenery_chunks];
}

bool keeps_marks(Chunk chunk) {
    return culling.phase == SUN ? (chunk.flags & MOVES) == 0u : culling.phase != SINGLE;
}

// The LOD error that is allowed for an instance, as a share of its radius.
float allowed_error(uint view, Chunk chunk, float range, float radius) {
    float tolerance = (chunk.flags & IS_FOLIAGE) != 0u ? viewpoints[view].foliage_tolerance : viewpoints[view].tolerance;
    return tolerance * (viewpoints[view].is_parallel != 0u ? 1.0 : range - radius) / radius;
}

#endif
