#ifndef MAPS_GLSL
#define MAPS_GLSL
// An object's maps, and where they are read. Without EXTENDED all use the first UV set as it is.
#include <common/math.glsl>
#include <common/texture.glsl>
#include <common/view.glsl>
#include "variant.glsl"

layout(location = 0) in vec4 normal_and_u;
layout(location = 1) in vec4 tint_and_v;

layout(set = 1, binding = 0) uniform sampler2D color_map;
layout(set = 1, binding = 1) uniform sampler2D normal_map;
layout(set = 1, binding = 2) uniform sampler2D roughness_map;
layout(set = 1, binding = 3) uniform sampler2D emission_map;
layout(set = 1, binding = 4) uniform sampler2D metallic_map;

const int COLOR_MAP = 0, NORMAL_MAP = 1, ROUGHNESS_MAP = 2, EMISSION_MAP = 3, METALLIC_MAP = 4, OCCLUSION_MAP = 5, FIRST_LAYER_MAP = 6;

#ifdef EXTENDED
layout(location = 3) in vec4 world_point_and_alpha;
layout(location = 4) in vec4 object_point_and_scale;
layout(location = 5) in vec2 uv1;
layout(location = 6) in vec4 tangent;

layout(set = 1, binding = 5) uniform sampler2D occlusion_map;

layout(set = 1, binding = 6) uniform ExtendedData {
    float alpha_cutoff;
    uint metallic_channel;
    float normal_scale;
    float occlusion_strength;
    // For each map: a 2 by 2 matrix; then an offset, and 1 for the second UV set.
    vec4 uv_transforms[20];
    vec3 specular_color;
    float specular;
    vec3 sheen_color;
    float sheen_roughness;
    vec3 absorption;
    float thickness;
    // Which layer map each use in `layers.glsl` reads; -1 for none.
    ivec4 layer_slots[3];
    float clearcoat;
    float coat_roughness;
    float coat_normal_scale;
    float ior;
    float transmission;
} extended;
#endif

vec2 uv_of(int map) {
    vec2 uv = vec2(normal_and_u.w, tint_and_v.w);
#ifdef EXTENDED
    vec4 matrix = extended.uv_transforms[2 * map], rest = extended.uv_transforms[2 * map + 1];
    uv = mat2(matrix) * (rest.z > 0.0 ? uv1 : uv) + rest.xy;
#endif
    return uv;
}

float mip_bias() {
    return view.mip_bias;
}

// Without tangents the frame comes from screen-space derivatives (Schüler 2006, "Normal Mapping without Precomputed
// Tangents").
vec3 apply_normal_map(vec3 normal, vec3 texel, float scale, vec2 uv) {
    vec3 bent = texel * 2.0 - 1.0;
#ifdef EXTENDED
    // BC5 has no third channel.
    bent = vec3(bent.xy * scale, texel.z == 0.0 ? sqrt(saturate(1.0 - dot(bent.xy, bent.xy))) : bent.z);
    if (HAS_TANGENTS) {
        vec3 along_u = safe_normalize(tangent.xyz - normal * dot(normal, tangent.xyz));
        return safe_normalize(along_u * bent.x + cross(normal, along_u) * (tangent.w < 0.0 ? -bent.y : bent.y) + normal * bent.z);
    }
#endif
    vec2 screen_uv = gl_FragCoord.xy * view.pixel_size;
    vec3 offset = view_ray(screen_uv) * view_depth(gl_FragCoord.z) + ray_offset(screen_uv);
    vec3 across_x = cross(dFdy(offset), normal), across_y = cross(normal, dFdx(offset));
    vec2 duv_dx = dFdx(uv), duv_dy = dFdy(uv);
    float orientation = dot(dFdx(offset), across_x) < 0.0 ? -1.0 : 1.0;
    vec3 along_u = safe_normalize(across_x * duv_dx.x + across_y * duv_dy.x) * orientation;
    vec3 along_v = safe_normalize(across_x * duv_dx.y + across_y * duv_dy.y) * orientation;
    return safe_normalize(along_u * bent.x - along_v * bent.y + normal * bent.z);
}

#endif
