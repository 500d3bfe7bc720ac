#ifndef QUAD_PROBES_GLSL
#define QUAD_PROBES_GLSL
// `indirect_at` once for a quad, of which each fragment looks up two of the eight probes.
#include <common/quad.glsl>
#include "probes.glsl"

vec4 quad_sum(vec4 value) {
    value += in_other_column(value);
    return value + in_other_row(value);
}

// Only in uniform control flow.
Indirect indirect_at_quad(vec3 position, vec3 normal, vec3 to_eye) {
    if (!HAS_GI) return under_canopy(position);
    position = 0.25 * quad_sum(vec4(position, 0.0)).xyz;
    normal = safe_normalize(quad_sum(vec4(normal, 0.0)).xyz);
    to_eye = 0.25 * quad_sum(vec4(to_eye, 0.0)).xyz;
    ivec2 lane = ivec2(gl_FragCoord.xy) & 1;
    vec4 sum = vec4(0.0);
    float left = 1.0;
    uint cascades = probes.cascades;
    for (uint cascade = 0u; cascade < cascades; cascade++) {
        vec4 place = place_in_cascade(cascade, position), light = vec4(0.0);
        float total = 0.0, share = place.w * left;
        if (share > 0.0) light = sum_probes(cascade, place.xyz, normal, to_eye, 1.0, 2 * lane.x + 4 * lane.y, 2, total);
        sum += max(quad_sum(light) / max(quad_sum(vec4(total)).x, 1e-30), 0.0) * share;
        left -= share;
    }
    return Indirect(sum.rgb * probes.scale, sum.a + left);
}

#endif
