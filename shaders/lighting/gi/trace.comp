#version 450
// Traces and lights one ray of one probe.
#include "ground.glsl"
#include "rays.glsl"

layout(binding = 9) writeonly buffer Rays { vec4 rays[]; };
layout(binding = 10) readonly buffer Paces { uint paces[]; };
// For each job, this visit's share of the probe's average; zero if it is skipped.
layout(binding = 11) writeonly buffer Shares { float shares[]; };

// As in `schedule.rs`.
const float FORGETTING = 3.0;
// No probe younger than this is skipped.
const float YOUTH = 3.0;

// A Fibonacci lattice on the sphere, shifted at each visit along the R2 sequence, so that visits fill each other's gaps.
vec3 ray_direction(uint index, uint visit) {
    vec2 shift = fract(0.5 + float(visit) * vec2(0.7548777, 0.5698403));
    float y = 1.0 - 2.0 * (float(index) + shift.x) / float(RAYS), angle = fract(float(index) * 0.381966 + shift.y) * 2.0 * PI - PI;
    return vec3(vec2(cos(angle), sin(angle)) * sqrt(max(1.0 - y * y, 0.0)), y).xzy;
}

void main() {
    Job job = jobs[gl_WorkGroupID.x];
    uint index = gl_LocalInvocationIndex, seed = scramble(job.probe * 16384u + job.visit * RAYS + index);
    uint pace = job.age < YOUTH ? BUSY_PACE : max(paces[job.probe], BUSY_PACE);
    bool is_due = (job.visit + job.probe) % pace == 0u;
    if (index == 0u) shares[gl_WorkGroupID.x] = is_due ? FORGETTING / (min(job.age, YOUTH + (job.age - YOUTH) / float(pace)) + FORGETTING) : 0.0;
    if (!is_due) return;

    vec3 direction = ray_direction(index, job.visit), surroundings = specular_ibl(direction, 3.0 / ROUGHEST_LEVEL);
    float weight = max(luminance(surroundings), 1e-9), clearance = TRACES_GROUND ? above_ground(job.position) : 1.0;
    vec4 light = vec4(vec3(0.0), -weight), way = vec4(direction, -1.0);
    if (clearance > 0.0) {
        float to_ground = TRACES_GROUND ? march_ground(job.position, direction, clearance, 0.7 * job.spacing) : NO_HIT;
        Hit hit = trace_ray(job.position, direction, to_ground, false, true, seed);
        // The ground is smooth and only roughly known here, so it counts as near but hides no surface from a probe.
        way.w = clamp(hit.range / job.spacing, hit.instance != 0u ? 0.0 : 0.99 * MAX_PROBE_DISTANCE, MAX_PROBE_DISTANCE);
        if (hit.range < NO_HIT) {
            Patch found;
            if (hit.instance != 0u || !TRACES_GROUND) {
                found = patch_at(hit, job.position, direction);
            } else {
                found = ground_patch(job.position + direction * hit.range);
            }
            // The sunlight that a mirror throws on is spread evenly, rather than lost.
            light.rgb = shade_patch(found, direction, false, seed) * hit.through;
            way.w = found.is_inside ? -way.w : way.w;
        } else {
            // The sky's share has no colour, so what glass has tinted counts as bounced.
            light = hit.through == vec3(1.0) ? vec4(vec3(0.0), weight) : vec4(surroundings * hit.through, -weight);
        }
    }
    rays[2u * gl_GlobalInvocationID.x] = vec4(min(light.rgb / probes.scale, HALF_MAX), light.a);
    rays[2u * gl_GlobalInvocationID.x + 1u] = way;
}
