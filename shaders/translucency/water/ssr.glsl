#ifndef SSR_GLSL
#define SSR_GLSL
// Screen-space reflection (SSR): marches the reflected ray across the depth buffer until it passes behind something,
// then bisects. After McGuire and Mara 2014, "Efficient GPU Screen-Space Ray Tracing".
#include <common/math.glsl>
#include <common/view.glsl>

layout(binding = 10) uniform sampler2D backdrop;
layout(binding = 11) uniform sampler2D backdrop_depth;

// Zero leaves only the sky.
layout(constant_id = 9) const uint SSR_STEPS = 16u;

const int HALVINGS = SSR_STEPS > 8u ? 5 : 3;

// Uv and depth, which both run linearly along a line in the picture.
vec3 project(vec4 point) {
    vec4 clip = view.clip_from_world * point;
    return vec3(clip.xy * 0.5, clip.z) / clip.w + vec3(0.5, 0.5, 0.0);
}

float backdrop_depth_at(vec2 uv) {
    return textureLod(backdrop_depth, uv, 0.0).r;
}

// In proportion to one over the distance, as a perspective depth is already.
float nearness(float depth) {
    return IS_ORTHOGRAPHIC ? 1.0 / view_depth(depth) : depth;
}

// What the ray meets, and how far that can be trusted. `blur` is the spread of the slopes within the pixel.
vec4 trace_ssr(vec3 start, vec3 direction, float blur, float jitter) {
    if (SSR_STEPS == 0u) return vec4(0.0);
    float ahead = dot(direction, view.forward);
    // To its vanishing point, or to the top or bottom of the picture if that comes first.
    vec3 onward = direction + view.forward * max(0.05 - ahead, 0.0);
    // Parallel rays have no vanishing point.
    vec3 line = project(IS_ORTHOGRAPHIC ? vec4(world_position(start.xy, start.z) + onward * 2.0 * view.ortho_distance, 1.0) : vec4(onward, 0.0)) - start;
    line *= min((line.y > 0.0 ? 1.0 - start.y : start.y) / max(abs(line.y), 1e-6), 1.0);

    // On rough water an image is smeared away with distance from its foot.
    float stop = min(0.014 / max(blur * abs(line.y), 1e-9), 1.0);
    if (ahead <= 0.05) return vec4(0.0);
    float before = 0.0, after = 0.0, behind = -1.0;
    // One more step reaches the line's end, since all that is far off lies within the last.
    for (uint step = 1u; step <= SSR_STEPS + 1u && behind <= 0.0 && after < stop; step++) {
        before = after;
        after = min((float(step) - jitter * 0.99) / float(SSR_STEPS), 0.999);
        after *= 0.35 + 0.65 * after;
        float z = backdrop_depth_at(start.xy + line.xy * after);
        // What is nearer than the ray was a stride ago only stands in front of it.
        behind = nearness(z) < nearness(start.z + line.z * before) * 1.08 ? z - (start.z + line.z * after) : -1.0;
    }
    if (behind <= 0.0) return vec4(0.0);
    for (int halving = 0; halving < HALVINGS; halving++) {
        float middle = 0.5 * (before + after);
        bool is_behind = backdrop_depth_at(start.xy + line.xy * middle) > start.z + line.z * middle;
        before = is_behind ? before : middle;
        after = is_behind ? middle : after;
    }
    float hit_z = backdrop_depth_at(start.xy + line.xy * after);
    // Within the last stride, the place where the ray is as deep as what it has met.
    vec3 hit = start + line * clamp((hit_z - start.z) / min(line.z, -1e-12), before, after);
    float miss = nearness(hit_z) / max(nearness(hit.z), 1e-12) - 1.0;
    float trust = fade_out(0.12, 0.3, miss) * smoothstep(0.0, 0.08, min(hit.y, 1.0 - hit.y)) * smoothstep(0.05, 0.25, ahead);
    // The picture also shows what lies under the water, which no rising ray can meet.
    trust *= smoothstep(-0.3, -0.05, world_position(hit.xy, max(hit_z, 1e-9)).y - world_position(start.xy, start.z).y);
    // Just past the sides, the last column is a better guess than the sky.
    trust *= fade_out(0.08, 0.25, abs(hit.x - 0.5) - 0.5);
    trust *= fade_out(0.0, 0.014, blur * abs(hit.y - start.y));
    return vec4(textureLod(backdrop, hit.xy, 0.0).rgb, trust);
}

#endif
