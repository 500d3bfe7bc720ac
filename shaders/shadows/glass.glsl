#ifndef GLASS_SHADOWS_GLSL
#define GLASS_SHADOWS_GLSL
// The coloured shadows of glass. Each cascade has a map of what all the glass in front of its opaque casters takes
// from the sun, so it holds for opaque surfaces alone.
#include "sun.glsl"

layout(binding = 34) uniform sampler2DArray glass_shadow;

layout(constant_id = 27) const bool HAS_GLASS_SHADOW = false;

vec3 sun_filter_at(vec3 position, float view_depth) {
    if (!HAS_GLASS_SHADOW || view_depth >= shadows.ends.w) return vec3(1.0);
    float layer = dot(step(shadows.ends, vec4(view_depth)), vec4(1.0)), texel = 1.0 / shadows.size;
    vec2 uv = in_cascade(position, layer).xy;
    vec3 taken = vec3(0.0);
    for (int corner = 0; corner < 4; corner++) {
        taken += 0.25 * textureLod(glass_shadow, vec3(uv + (vec2(corner & 1, corner >> 1) - 0.5) * (1.5 * texel), layer), 0.0).rgb;
    }
    return 1.0 - taken * fade_out(shadows.ends.w * (1.0 - shadows.blend), shadows.ends.w, view_depth);
}

#endif
