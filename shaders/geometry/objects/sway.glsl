#ifndef SWAY_GLSL
#define SWAY_GLSL
// A plant in the wind: its stem bends with the gusts that pass over it, and what stands out from the stem flutters.
// After Sousa, "Vegetation Procedural Animation and Shading in Crysis" (GPU Gems 3).
#include <common/math.glsl>
#include <common/view.glsl>
#include "impostor.glsl"

// Also finds its velocity, in metres a second.
vec3 swayed_position(uvec4 paint, out vec3 velocity) {
    vec3 position = placed(turned(in_position)), root = vec3(in_row0.w, in_row1.w, in_row2.w), offset = position - root;
    velocity = vec3(0.0);
    if (!SWAYS) return position;
    float sway = unpackUnorm4x8(paint.z).w * view.wind_strength;
    float height = max(offset.y, 0.0), own = dot(root.xz, vec2(0.73, 1.19));
    vec2 front = wrapped_cos_sin(view.time * 0.8 - dot(root.xz, view.wind) * 0.06), swing = wrapped_cos_sin(view.time * 1.7 + own);
    vec2 flutter = wrapped_cos_sin(view.time * 2.6 + own + dot(offset, vec3(1.3, 0.9, 1.1)));
    float gust = 0.5 + 0.5 * front.y + 0.3 * swing.y, gust_rate = 0.5 * 0.8 * front.x + 0.3 * 1.7 * swing.x;
    vec2 bend = view.wind * (0.05 * height * height / (height + 10.0) * sway);
    float lift = 0.03 * length(offset.xz) * sway;
    position += vec3(bend * gust, lift * (0.4 + gust) * flutter.y).xzy;
    velocity = vec3(bend * gust_rate, lift * (gust_rate * flutter.y + (0.4 + gust) * 2.6 * flutter.x)).xzy;
    return position;
}

vec3 swayed_position(uvec4 paint) {
    vec3 velocity;
    return swayed_position(paint, velocity);
}

#endif
