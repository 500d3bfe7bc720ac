#ifndef MATERIAL_GLSL
#define MATERIAL_GLSL
// Turns what `mesh.vert` passes on, and the draw's textures, into a surface.
#include <common/color.glsl>
#include <common/surface.glsl>
#include "maps.glsl"
#ifdef LAYERED
#include "layers.glsl"
#elif defined(WRITES_GBUFFER)
#define PROJECTS_MAPS
#include "projection.glsl"
#endif

// Colour as four halves; roughness, metalness, flags and shimmer, sway or tile as bytes; emission as RGB9E5.
layout(location = 2) flat in uvec4 paint;

const uint UNLIT_BIT = 1u << 16, MICRO_OCCLUSION_BIT = 1u << 17;

// The share of indirect light that arrives by the occlusion map. `material_surface` sets it.
float mapped_occlusion = 1.0;

bool is_hole(float opacity) {
#ifdef EXTENDED
    return IS_CUT_OUT && opacity < extended.alpha_cutoff;
#else
    return IS_CUT_OUT && opacity < 0.5;
#endif
}

Surface material_surface(out float opacity) {
    vec4 color = vec4(unpackHalf2x16(paint.x), unpackHalf2x16(paint.y));
    if (!IS_BARE) color.rgb *= tint_and_v.rgb;
    vec4 finish = unpackUnorm4x8(paint.z);
    vec3 emission = unpack_rgb9e5(paint.w) * EMISSION_UNIT;
    vec3 normal = safe_normalize(normal_and_u.xyz);
#if defined(WRITES_GBUFFER) && !defined(EXTENDED)
    // The octahedral encoding takes any length.
    if (!(HAS_NORMAL_MAP || IS_TRIPLANAR || HAS_DETAIL_MAP || SWAYS)) normal = normal_and_u.xyz;
#endif
#ifdef LAYERED
    layers = read_layers(normal);
#endif
    vec4 packed_texel = HAS_ROUGHNESS_MAP ? texture(roughness_map, uv_of(ROUGHNESS_MAP)) : vec4(1.0);
    float normal_scale = 1.0;
    uint metallic_channel = 1u;
#ifdef EXTENDED
    color.a *= world_point_and_alpha.w;
    normal_scale = extended.normal_scale;
    metallic_channel = extended.metallic_channel;
    if (HAS_OCCLUSION_MAP) {
        mapped_occlusion = mix(1.0, (PACKS_OCCLUSION ? packed_texel : texture(occlusion_map, uv_of(OCCLUSION_MAP))).r, extended.occlusion_strength);
    }
#endif
    finish.x *= packed_texel.g;
    if (HAS_COLOR_MAP && !IS_TRIPLANAR) color *= decoded(texture(color_map, uv_of(COLOR_MAP), mip_bias()));
    if (HAS_NORMAL_MAP && !IS_TRIPLANAR) normal = apply_normal_map(normal, texture(normal_map, uv_of(NORMAL_MAP), mip_bias()).xyz, normal_scale, uv_of(NORMAL_MAP));
#ifdef PROJECTS_MAPS
    if (IS_TRIPLANAR || HAS_DETAIL_MAP) {
        Footprint at = footprint_here();
        vec3 bend = vec3(0.0);
        if (IS_TRIPLANAR) color *= triplanar(at, normal, exp2((128.0 - 255.0 * finish.w) / 16.0), bend);
        if (HAS_DETAIL_MAP) color.rgb *= detail(at, normal, bend);
        normal = safe_normalize(normal + bend - normal * dot(normal, bend));
    }
#endif
    if (HAS_METALLIC_MAP) finish.y *= (PACKS_METALNESS ? packed_texel : texture(metallic_map, uv_of(METALLIC_MAP)))[metallic_channel];
    if (HAS_EMISSION_MAP) emission *= decoded(texture(emission_map, uv_of(EMISSION_MAP))).rgb;
    opacity = color.a;
    // A card of leaves stands for many, whose normals the model gives; those that are seen face the eye the more.
    normal = IS_CUT_OUT && SWAYS ? safe_normalize(normal - 0.45 * normalize(view_ray(gl_FragCoord.xy * view.pixel_size))) : gl_FrontFacing ? normal : -normal;
    Surface surface = Surface(color.rgb, normal, finish.x, finish.y, 1.0, emission, (paint.z & UNLIT_BIT) != 0u, (paint.z & MICRO_OCCLUSION_BIT) != 0u);
#ifdef SURFACE_SHADER_GLSL
    run_surface_shader(world_point_and_alpha.xyz, object_point_and_scale.xyz, vec2(normal_and_u.w, tint_and_v.w), surface, opacity);
#endif
    surface.emission *= view.exposure;
    return surface;
}

#endif
