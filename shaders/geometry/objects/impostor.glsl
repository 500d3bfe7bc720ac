#ifndef IMPOSTOR_GLSL
#define IMPOSTOR_GLSL
// Turns an impostor about its Y axis to face the viewer.
#include <common/view.glsl>
#include "placement.glsl"
#include "variant.glsl"

#ifdef FOR_SHADOW_MAP
layout(push_constant) uniform Placing { mat4 clip_from_world; } placing;
#else
#define placing view
#endif

vec3 to_viewer() {
#ifdef FOR_SHADOW_MAP
    // The way in which neither X nor Y of the map changes.
    mat4 rows = transpose(placing.clip_from_world);
    return cross(rows[1].xyz, rows[0].xyz);
#else
    return IS_ORTHOGRAPHIC ? -view.forward : view.eye - vec3(in_row0.w, in_row1.w, in_row2.w);
#endif
}

// Of a point or a direction in the mesh's own space.
vec3 turned(vec3 local) {
    if (!IS_IMPOSTOR) return local;
    vec2 facing = (mat3(in_row0.xyz, in_row1.xyz, in_row2.xyz) * to_viewer()).xz;
    facing = dot(facing, facing) > 1e-30 ? normalize(facing) : vec2(0.0, 1.0);
    return vec3(local.x * facing.y + local.z * facing.x, local.y, local.z * facing.y - local.x * facing.x);
}

#endif
