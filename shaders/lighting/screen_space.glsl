#ifndef SCREEN_SPACE_GLSL
#define SCREEN_SPACE_GLSL
// Lights the opaque surface at this fragment, with what the screen-space passes have found out about it.
#extension GL_EXT_samplerless_texture_functions : require
#include <shadows/contact.glsl>
#include <shadows/glass.glsl>
#include "gtao/lookup.glsl"
#include "lighting.glsl"
#include "ssr/weight.glsl"

// The share of indirect light that the surface's occlusion map takes.
layout(binding = 13) uniform texture2D material_occlusion;
layout(binding = 14) uniform texture2D reflections;

layout(constant_id = 22) const bool HAS_MATERIAL_OCCLUSION = false;
layout(constant_id = 25) const bool HAS_REFLECTIONS = false;

vec4 shade_opaque(Surface surface, float z, bool is_near_lamps) {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    ViewRay ray = view_ray_to(gl_FragCoord.xy, z);
    Surroundings around = Surroundings(
        indirect_at(ray.position, surface.normal, -ray.direction),
        ambient_occlusion_at(pixel, ray.along_view),
        vec4(0.0),
        0.0,
        sun_filter_at(ray.position, ray.along_view));
    // It has seen the same crevices as GTAO, and the same larger shapes as the probes.
    if (HAS_MATERIAL_OCCLUSION) {
        float baked = 1.0 - texelFetch(material_occlusion, pixel, 0).r;
        around.ambient_occlusion = min(around.ambient_occlusion, baked / max(around.indirect.sky, baked + 1e-4));
    }
    if (HAS_REFLECTIONS) {
        float roughness = surface.roughness;
#ifdef LAYERED
        roughness = layers.coat > 0.0 ? layers.coat_roughness : roughness;
#endif
        vec4 traced = texelFetch(reflections, pixel, 0);
        around.reflection = max(traced, 0.0);
        around.reflection_weight = traced.a >= 0.0 ? reflection_weight(roughness) : 0.0;
    }
    // Grass and leaves would go black: light passes through them, and they have a shade of their own.
    if (HAS_SUN && !surface.micro_occlusion) surface.sunlight *= contact_shadow(ray, surface.normal, sky.to_sun);
    vec3 color = shade(surface, ray, around, is_near_lamps);
    Air air = air_along(ray);
    return vec4(min(color * air.transmittance + air.in_scatter, 0.5 * HALF_MAX), 1.0);
}

#endif
