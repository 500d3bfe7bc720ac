#version 450
// Morphs and skins one vertex, in this frame's pose and in the last one's.
#include <common/math.glsl>

layout(local_size_x = 64) in;

struct RestVertex {
    vec3 position;
    uint color;
    vec3 normal;
    uint joints01;
    vec4 tangent;
    vec4 weights;
    vec2 uv;
    vec2 uv1;
    uint joints23;
};

struct PosedVertex {
    vec3 position;
    uint color;
    vec3 normal;
    vec3 previous_position;
    vec4 tangent;
    vec2 uv;
    vec2 uv1;
};

// One actor. A pose is where its joints start in `poses` and how many there are, then the same of its morph targets.
struct Job {
    uvec4 pose;
    uvec4 previous_pose;
    uint first_vertex;
    uint first_rest;
};

layout(binding = 8) readonly buffer Rest { RestVertex rest[]; };
layout(binding = 9) readonly buffer Deltas { float deltas[]; };
layout(binding = 10) readonly buffer Jobs { Job jobs[]; };
// A joint is three rows of a matrix. A target is where its positions, normals and tangents start, and its weight.
layout(binding = 11) readonly buffer Poses { uvec4 poses[]; };
layout(binding = 12) writeonly buffer Posed { PosedVertex posed[]; };

layout(push_constant) uniform Counts {
    uint vertices;
    uint jobs;
} counts;

const uint NO_DELTAS = 0xffffffffu;

vec3 delta(uint start, uint vertex) {
    if (start == NO_DELTAS) return vec3(0.0);
    uint at = start + 3u * vertex;
    return vec3(deltas[at], deltas[at + 1u], deltas[at + 2u]);
}

mat3x4 joint(uvec4 pose, uint index) {
    if (index >= pose.y) return mat3x4(1.0);
    uint at = pose.x + 3u * index;
    return mat3x4(uintBitsToFloat(poses[at]), uintBitsToFloat(poses[at + 1u]), uintBitsToFloat(poses[at + 2u]));
}

// The position, normal and tangent.
mat3 deformed(RestVertex it, uint vertex, uvec4 pose) {
    mat3 frame = mat3(it.position, it.normal, it.tangent.xyz);
    for (uint index = 0u; index < pose.w; index++) {
        uvec4 target = poses[pose.z + index];
        frame += mat3(delta(target.x, vertex), delta(target.y, vertex), delta(target.z, vertex)) * uintBitsToFloat(target.w);
    }
    if (pose.y == 0u) return frame;
    mat3x4 rows = joint(pose, it.joints01 & 0xffffu) * it.weights.x + joint(pose, it.joints01 >> 16) * it.weights.y
                + joint(pose, it.joints23 & 0xffffu) * it.weights.z + joint(pose, it.joints23 >> 16) * it.weights.w;
    mat3 turn = mat3(rows), cofactors = mat3(cross(turn[1], turn[2]), cross(turn[2], turn[0]), cross(turn[0], turn[1]));
    return mat3(vec4(frame[0], 1.0) * rows, frame[1] * cofactors * (dot(turn[0], cofactors[0]) < 0.0 ? -1.0 : 1.0), frame[2] * turn);
}

void main() {
    uint index = gl_GlobalInvocationID.y * gl_NumWorkGroups.x * gl_WorkGroupSize.x + gl_GlobalInvocationID.x;
    if (index >= counts.vertices) return;
    uint low = 0u;
    for (uint high = counts.jobs; high - low > 1u;) {
        uint middle = (low + high) / 2u;
        bool is_after = jobs[middle].first_vertex > index;
        low = is_after ? low : middle;
        high = is_after ? middle : high;
    }
    Job job = jobs[low];
    uint vertex = index - job.first_vertex;
    RestVertex it = rest[job.first_rest + vertex];
    mat3 now = deformed(it, vertex, job.pose);
    vec3 previous = job.previous_pose == job.pose ? now[0] : deformed(it, vertex, job.previous_pose)[0];
    posed[index] = PosedVertex(now[0], it.color, safe_normalize(now[1]), previous, vec4(safe_normalize(now[2]), it.tangent.w), it.uv, it.uv1);
}
