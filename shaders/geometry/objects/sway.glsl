#ifndef SWAY_GLSL
#define SWAY_GLSL
// A plant in the wind: its stem bends with the gusts that pass over it, and what stands out from the stem flutters.
// After Sousa, "Vegetation Procedural Animation and Shading in Crysis" (GPU Gems 3).
#include <common/math.glsl>
#include <common/view.glsl>
#include "impostor.glsl"

vec3 swayed_position(uvec4 paint, float time) {
    vec3 position = placed(turned(in_position)), root = vec3(in_row0.w, in_row1.w, in_row2.w), offset = position - root;
    if (!SWAYS) return position;
    float sway = unpackUnorm4x8(paint.z).w * view.wind_strength;
    float height = max(offset.y, 0.0), own = dot(root.xz, vec2(0.73, 1.19));
    float gust = 0.5 + 0.5 * wrapped_sin(time * 0.8 - dot(root.xz, view.wind) * 0.06) + 0.3 * wrapped_sin(time * 1.7 + own);
    position.xz += view.wind * (0.05 * gust * height * height / (height + 10.0) * sway);
    position.y += 0.03 * length(offset.xz) * (0.4 + gust) * wrapped_sin(time * 2.6 + own + dot(offset, vec3(1.3, 0.9, 1.1))) * sway;
    return position;
}

vec3 swayed_position(uvec4 paint) {
    return swayed_position(paint, view.time);
}

#endif
