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
    if (SHADOW_TAPS < 2u) {
        taken = textureLod(glass_shadow, vec3(uv, layer), 0.0).rgb;
    } else {
        // The other two taps are needed only where these find an edge. They are askew, so that no edge runs along both.
        vec2 reach = vec2(0.98, 0.4) * texel;
        vec3 one = textureLod(glass_shadow, vec3(uv - reach, layer), 0.0).rgb, other = textureLod(glass_shadow, vec3(uv + reach, layer), 0.0).rgb;
        taken = 0.5 * (one + other);
        reach = vec2(-reach.y, reach.x);
        if (one != other) taken = 0.5 * taken + 0.25 * (textureLod(glass_shadow, vec3(uv - reach, layer), 0.0).rgb + textureLod(glass_shadow, vec3(uv + reach, layer), 0.0).rgb);
    }
    return 1.0 - taken * fade_out(shadows.ends.w * (1.0 - shadows.blend), shadows.ends.w, view_depth);
}

#endif
