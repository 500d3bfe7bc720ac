#ifndef TRACED_GROUND_GLSL
#define TRACED_GROUND_GLSL
// Marches a ray over the terrain's height field.
#include "hit.glsl"

// The height is in blue.
layout(binding = 37) uniform sampler2D traced_heights;
layout(binding = 38) uniform sampler2D traced_colors;

layout(constant_id = 28) const bool TRACES_GROUND = false;

vec2 ground_uv(vec3 point) {
    return (point.xz - traced.ground_square.xy) / traced.ground_square.z;
}

float above_ground(vec3 point) {
    vec2 uv = ground_uv(point);
    return uv == clamp(uv, 0.0, 1.0) ? point.y - traced.ground_datum - textureLod(traced_heights, uv, 0.0).b : 1e6;
}

// `stride` is the first step, and each is longer than the last. The origin is `clearance` above the ground.
float march_ground(vec3 origin, vec3 direction, float clearance, float stride) {
    float before = 0.0, after = stride;
    for (int step = 0; step < 11; step++) {
        float height = above_ground(origin + direction * after);
        if (height < 0.0) return mix(before, after, clearance / (clearance - height));
        clearance = height;
        before = after;
        after *= 1.7;
    }
    return NO_HIT;
}

Patch ground_patch(vec3 point) {
    float reach = traced.ground_square.z / float(textureSize(traced_heights, 0).x), here = above_ground(point);
    vec2 falls = clamp(vec2(above_ground(point + vec3(reach, 0.0, 0.0)), above_ground(point + vec3(0.0, 0.0, reach))) - here, -4.0 * reach, 4.0 * reach);
    vec3 roots = textureLod(traced_colors, ground_uv(point), 0.0).rgb;
    return Patch(point - vec3(0.0, min(here, 1e3), 0.0), normalize(vec3(falls.x, reach, falls.y)), roots * roots, vec3(0.0), false, false);
}

#endif
