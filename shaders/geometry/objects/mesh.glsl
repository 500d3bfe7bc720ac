// Places a vertex of an object, and passes on what `material.glsl` needs.
#include <common/math.glsl>
#include <common/view.glsl>
#include "sway.glsl"

layout(location = 4) in vec3 in_normal;
layout(location = 5) in vec2 in_uv;
layout(location = 6) in uint in_color;
layout(location = 7) in uvec4 in_paint;

layout(location = 0) out vec4 normal_and_u;
layout(location = 1) out vec4 tint_and_v;
layout(location = 2) flat out uvec4 paint;
layout(location = 7) out vec2 sway_motion;

#ifdef EXTENDED
layout(location = 8) in vec2 in_uv1;
layout(location = 9) in vec4 in_tangent;

layout(location = 3) out vec4 world_point_and_alpha;
layout(location = 4) out vec4 object_point_and_scale;
layout(location = 5) out vec2 uv1;
layout(location = 6) out vec4 tangent;
#endif

// Emission is drawn by a second pass, which must find the same depths.
invariant gl_Position;

void main() {
    // The cofactors turn normals rightly under any scale, but a mirror leaves them pointing inward.
    mat3 cofactors = mat3(cross(in_row1.xyz, in_row2.xyz), cross(in_row2.xyz, in_row0.xyz), cross(in_row0.xyz, in_row1.xyz));
    float handedness = dot(in_row0.xyz, cofactors[0]) < 0.0 ? -1.0 : 1.0;
    normal_and_u = vec4(safe_normalize(turned(in_normal) * cofactors) * handedness, IS_BARE ? 0.0 : in_uv.x);
    if (!IS_BARE) tint_and_v = vec4(unpackUnorm4x8(in_color).rgb, in_uv.y);
    paint = in_paint;
    vec3 velocity, position = swayed_position(in_paint, velocity);
#ifdef EXTENDED
    world_point_and_alpha = vec4(position, unpackUnorm4x8(in_color).a);
    // How far the transform stretches what lies along the normal, for the thickness of glass.
    mat3 turn = mat3(in_row0.xyz, in_row1.xyz, in_row2.xyz);
    object_point_and_scale = vec4(in_position, length(in_normal * turn));
    uv1 = in_uv1;
    tangent = HAS_TANGENTS ? vec4(safe_normalize(in_tangent.xyz * turn), in_tangent.w * handedness) : vec4(0.0);
    gl_PointSize = 1.0;
#endif
    gl_Position = placing.clip_from_world * vec4(position, 1.0);
#ifndef FOR_SHADOW_MAP
    if (SWAYS) sway_motion = pixels_moved(gl_Position, -view.sway_step * velocity);
#endif
}
