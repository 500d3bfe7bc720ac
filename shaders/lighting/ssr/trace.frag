#version 450
// Follows one reflected ray from a smooth surface: across the depth buffer, and failing that through the BVH.
#include <common/point.glsl>
#include <lighting/gi/hit.glsl>
#include "rays.glsl"

layout(binding = 8) uniform sampler2D depth;
layout(binding = 9) uniform sampler2D normal;
layout(binding = 10) uniform sampler2D history;

layout(push_constant) uniform Past { uint is_known; } past;

layout(constant_id = 0) const uint STEPS = 16u;
layout(constant_id = 20) const uint BLOCK = 1u;

// Its light is that of what it met, and 1; or zeroes for the open sky. Alpha has IS_TRACED added.
layout(location = 0) out uvec4 out_ray;

// One bright sample would flicker.
const float MAX_LIGHT = 5.0;
// In radians from one ray's surface to the next.
const float MAX_TURN = 0.3;

// A normal that the eye can see (Dupuy and Benyoub 2023, "Sampling Visible GGX Normals with Spherical Caps").
vec3 sample_ggx(vec3 normal, vec3 to_eye, float alpha, vec2 random) {
    mat3 frame = basis_round(normal);
    vec3 eye = to_eye * frame;
    eye = normalize(vec3(eye.xy * alpha, max(eye.z, 1e-3)));
    float z = (1.0 - random.x) * (1.0 + eye.z) - eye.z, angle = random.y * 2.0 * PI - PI;
    vec3 halfway = vec3(vec2(cos(angle), sin(angle)) * sqrt(saturate(1.0 - z * z)), z) + eye;
    return frame * safe_normalize(vec3(halfway.xy * alpha, halfway.z));
}

// Any square of pixels that the filter takes in has one sample in each stratum, and frames fill the gaps.
vec2 stratified(uvec2 texel) {
    const uint SIDE = 5u;
    uint frame = uint(view.noise_frame);
    uvec2 stratum = uvec2(texel.x + 2u * texel.y + 2u * frame, 2u * texel.x + 3u * texel.y + frame + frame / SIDE) % SIDE;
    return (vec2(stratum) + fract(0.5 + view.noise_frame * vec2(0.7548777, 0.5698403))) / float(SIDE);
}

// Uv and depth, which both run linearly along a line in the picture.
vec3 project(vec3 point) {
    vec4 clip = view.clip_from_world * vec4(point, 1.0);
    return clip.w > 0.0 ? vec3(clip.xy * 0.5, clip.z) / clip.w + vec3(0.5, 0.5, 0.0) : vec3(-1.0);
}

// What the last frame showed at a projected point, if that is a surface which faces the ray; and how far to trust it.
vec4 seen_at(vec3 point, vec3 direction, float slack) {
    float z = textureLod(depth, point.xy, 0.0).r, along_view = view_depth(point.z);
    vec2 before = previous_uv(point.xy, z), from_edge = min(min(point.xy, 1.0 - point.xy), min(before, 1.0 - before));
    bool faces = dot(decode_surface(vec4(0.0), textureLod(normal, point.xy, 0.0)).normal, direction) < 0.05;
    bool is_there = z > 0.0 && abs(view_depth(z) - along_view) < 4.0 * pixel_width(along_view) + slack;
    return vec4(textureLod(history, before, 0.0).rgb, faces && is_there ? smoothstep(0.0, 0.04, min(from_edge.x, from_edge.y)) : 0.0);
}

// After McGuire and Mara 2014, "Efficient GPU Screen-Space Ray Tracing".
vec4 march(vec3 origin, vec3 direction, float along_view, float jitter) {
    float ahead = dot(direction, view.forward), reach = min(4.0 * lod_distance(along_view), ahead < 0.0 ? 0.8 * along_view / -ahead : 1e20);
    vec3 start = project(origin), line = project(origin + direction * reach) - start;
    vec2 room = mix(start.xy, 1.0 - start.xy, greaterThan(line.xy, vec2(0.0))) / max(abs(line.xy), 1e-6);
    line *= min(min(room.x, room.y), 1.0);

    float before = 0.0, after = 0.0, z = 0.0;
    bool has_crossed = false;
    for (uint step = 1u; step <= STEPS && !has_crossed; step++) {
        before = after;
        after = (float(step) - 0.9 * jitter) / float(STEPS);
        after *= 0.2 + 0.8 * after;
        float last_z = z, level = (last_z - start.z) / line.z;
        z = textureLod(depth, start.xy + line.xy * after, 0.0).r;
        float surface = view_depth(z);
        vec2 ray = vec2(view_depth(start.z + line.z * before), view_depth(start.z + line.z * after));
        // What is much nearer than this stretch of the ray only stands in front of it.
        has_crossed = surface < ray.y - pixel_width(ray.y) && surface > min(ray.x, ray.y) - 0.05 * lod_distance(ray.y);
        // A stride can leave a thing's outline just after the ray has reached its depth, which would fray its image.
        if (!has_crossed && last_z > 0.0 && level > max(2.0 * before - after, 0.5 * before) && level < after) {
            float there = view_depth(textureLod(depth, start.xy + line.xy * level, 0.0).r);
            has_crossed = abs(there - view_depth(last_z)) < 3.0 * pixel_width(there);
            before = has_crossed ? level : before;
            after = has_crossed ? level : after;
        }
    }
    if (!has_crossed) return vec4(0.0);
    for (int halving = 0; halving < 5; halving++) {
        float middle = 0.5 * (before + after);
        bool is_behind = textureLod(depth, start.xy + line.xy * middle, 0.0).r > start.z + line.z * middle;
        before = is_behind ? before : middle;
        after = is_behind ? middle : after;
    }
    // Without a BVH to fall back on, a near miss is better than a hole.
    return seen_at(start + line * after, direction, HAS_GI ? 0.0 : 0.02 * lod_distance(along_view));
}

void main() {
    vec2 pixel = min(floor(gl_FragCoord.xy) * float(BLOCK), view.size - 1.0) + 0.5;
    Surface surface = decode_surface(vec4(0.0), point_sample(normal, pixel * view.pixel_size));
    bool is_due = reflection_weight(surface.roughness) > 0.0 && is_sharp(surface.roughness) == (BLOCK == 1u);
    float z = 0.0;
    if (is_due || BLOCK > 1u) z = point_sample(depth, pixel * view.pixel_size).r;
    // Where the normal turns fast, a blurred reflection is too small to see, and the probes will do for it.
    vec3 known = z > 0.0 ? surface.normal : vec3(0.0), across = dFdxFine(known), down = dFdyFine(known);
    bool is_fine = surface.roughness >= SHARP && max(dot(across, across), dot(down, down)) > square(MAX_TURN);
    if (z == 0.0 || !is_due || is_fine) discard;

    ViewRay ray = view_ray_to(pixel, z);
    vec2 random = stratified(uvec2(gl_FragCoord.xy));
    // The lobe's far tail is left out, since it would be mostly noise.
    vec3 direction = reflect(ray.direction, sample_ggx(surface.normal, -ray.direction, square(surface.roughness), random * vec2(0.9, 1.0)));
    direction = normalize(direction + surface.normal * max(0.01 - dot(direction, surface.normal), 0.0));
    vec3 origin = ray.position + surface.normal * pixel_width(ray.along_view);

    vec4 found = past.is_known != 0u ? march(origin, direction, ray.along_view, interleaved_gradient_noise(gl_FragCoord.xy, view.noise_frame)) : vec4(0.0);
    found.rgb *= found.a;
    if (HAS_GI && found.a < 1.0) {
        uint seed = hash_cell(ivec2(pixel)) + uint(view.noise_frame);
        origin += surface.normal * traced.bias;
        Hit hit = trace_ray(origin, direction, NO_HIT, false, false, seed);
        // Glass on the way stands in for the sky with what it lets through of it.
        vec4 beyond = hit.through == vec3(1.0) ? vec4(0.0) : vec4(specular_ibl(direction, surface.roughness) * hit.through, 1.0);
        if (hit.instance != 0u) {
            Patch it = patch_at(hit, origin, direction);
            vec4 seen = past.is_known != 0u ? seen_at(project(it.position), direction, traced.bias) : vec4(0.0);
            if (seen.a < 1.0) seen.rgb = mix(shade_patch(it, direction, it.is_polished, seed), seen.rgb, seen.a);
            beyond = vec4(seen.rgb * hit.through, 1.0);
        }
        found += beyond * (1.0 - found.a);
    }
    out_ray = pack_ray(vec4(min(found.rgb, MAX_LIGHT), found.a + IS_TRACED), ray.along_view, surface.normal);
}
