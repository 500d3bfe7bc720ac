#ifndef AMBIENT_LOOKUP_GLSL
#define AMBIENT_LOOKUP_GLSL
// Bilateral upsampling of what `gather.frag` has found. Each fragment of a quad fetches one of the four texels round it.
#include <common/quad.glsl>
#include <common/view.glsl>
#include <lighting/gi/probes.glsl>
#include "guide.glsl"

layout(binding = 12) uniform texture2D ambient_guide;
layout(binding = 15) uniform texture2D ambient_light;

layout(constant_id = 13) const bool HAS_AMBIENT = false;

struct Ambient {
    Indirect indirect;
    float occlusion;
};

// Only in uniform control flow.
Ambient ambient_here(vec3 normal, float along_view) {
    if (!HAS_AMBIENT) return Ambient(UNOCCLUDED, 1.0);
    ivec2 pixel = ivec2(gl_FragCoord.xy), texel = min(pixel + 1, ivec2(view.size) - 1) >> 1;
    vec4 guide = texelFetch(ambient_guide, texel, 0), light = HAS_GI ? texelFetch(ambient_light, texel, 0) : vec4(0.0, 0.0, 0.0, 1.0);
    guide.y = 1.0 / max(guide.y, 1e-4);
    vec4 guide_across = in_other_column(guide), light_across = in_other_column(light);
    mat4 guides = transpose(mat4(guide, guide_across, in_other_row(guide), in_other_row(guide_across)));
    mat4 lights = mat4(light, light_across, in_other_row(light), in_other_row(light_across));

    // An even pixel lies on its own texel, and an odd one halfway between two.
    vec2 other = mix(vec2(0.05), vec2(1.0), vec2(pixel & 1));
    vec4 gap = guides[1] * min(along_view, HALF_MAX) - 1.0, turn = guides[2] - facing_of(normal);
    vec4 weights = vec4(1.0, other, other.x * other.y) / ((1.0 + 4e3 * gap * gap) * (1.0 + 60.0 * turn * turn));
    weights /= max(dot(weights, vec4(1.0)), 1e-30);
    light = max(lights * weights, 0.0);
    return Ambient(Indirect(light.rgb, light.a), saturate(dot(guides[0], weights)));
}

#endif
