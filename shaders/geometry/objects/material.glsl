#ifndef MATERIAL_GLSL
#define MATERIAL_GLSL
// Turns what `mesh.vert` passes on, and the draw's textures, into a surface.
#include <common/color.glsl>
#include <common/surface.glsl>
#include <common/texture.glsl>
#include <common/view.glsl>
#include "variant.glsl"

layout(location = 0) in vec4 normal_and_u;
layout(location = 1) in vec4 tint_and_v;
// Colour as four halves; roughness, metalness, flags and shimmer or sway as bytes; emission as RGB9E5.
layout(location = 2) flat in uvec4 paint;

layout(set = 1, binding = 0) uniform sampler2D color_map;
layout(set = 1, binding = 1) uniform sampler2D normal_map;
layout(set = 1, binding = 2) uniform sampler2D roughness_map;
layout(set = 1, binding = 3) uniform sampler2D emission_map;
layout(set = 1, binding = 4) uniform sampler2D metallic_map;

// RGB9E5 ends at 65,408, so emission is stored in units of this many cd/m².
const float EMISSION_UNIT = 256.0;

const uint UNLIT_BIT = 1u << 16, MICRO_OCCLUSION_BIT = 1u << 17;

// Jittered frames are averaged, so each can take a finer mip level than it could alone.
float mip_bias() {
    return view.jitter == vec2(0.0) ? 0.0 : -0.7;
}

// The tangent frame comes from screen-space derivatives, so meshes need no tangents (Schüler 2006, "Normal Mapping
// without Precomputed Tangents").
vec3 apply_normal_map(vec3 normal, vec2 uv) {
    vec2 screen_uv = gl_FragCoord.xy * view.pixel_size;
    vec3 offset = view_ray(screen_uv) * view_depth(gl_FragCoord.z) + ray_offset(screen_uv);
    vec3 across_x = cross(dFdy(offset), normal), across_y = cross(normal, dFdx(offset));
    vec2 duv_dx = dFdx(uv), duv_dy = dFdy(uv);
    float orientation = dot(dFdx(offset), across_x) < 0.0 ? -1.0 : 1.0;
    vec3 along_u = safe_normalize(across_x * duv_dx.x + across_y * duv_dy.x) * orientation;
    vec3 along_v = safe_normalize(across_x * duv_dx.y + across_y * duv_dy.y) * orientation;
    vec3 bent = texture(normal_map, uv, mip_bias()).xyz * 2.0 - 1.0;
    return safe_normalize(along_u * bent.x - along_v * bent.y + normal * bent.z);
}

Surface material_surface(out float opacity) {
    vec2 uv = vec2(normal_and_u.w, tint_and_v.w);
    vec4 color = vec4(unpackHalf2x16(paint.x), unpackHalf2x16(paint.y)) * vec4(tint_and_v.rgb, 1.0);
    vec4 finish = unpackUnorm4x8(paint.z);
    vec3 emission = unpack_rgb9e5(paint.w) * EMISSION_UNIT;
    vec3 normal = safe_normalize(normal_and_u.xyz);
    if (HAS_COLOR_MAP) color *= decoded(texture(color_map, uv, mip_bias()));
    if (HAS_NORMAL_MAP) normal = apply_normal_map(normal, uv);
    if (HAS_ROUGHNESS_MAP) finish.x *= texture(roughness_map, uv).g;
    if (HAS_METALLIC_MAP) finish.y *= texture(metallic_map, uv).g;
    if (HAS_EMISSION_MAP) emission *= decoded(texture(emission_map, uv)).rgb;
    opacity = color.a;
    // A card of leaves stands for many, whose normals the model gives; those that are seen face the eye the more.
    normal = IS_CUT_OUT && SWAYS ? safe_normalize(normal - 0.45 * normalize(view_ray(gl_FragCoord.xy * view.pixel_size))) : gl_FrontFacing ? normal : -normal;
    Surface surface = Surface(color.rgb, normal, finish.x, finish.y, 1.0, emission, (paint.z & UNLIT_BIT) != 0u, (paint.z & MICRO_OCCLUSION_BIT) != 0u);
#ifdef SURFACE_SHADER_GLSL
    run_surface_shader(uv, surface, opacity);
#endif
    surface.emission *= view.exposure;
    return surface;
}

#endif
