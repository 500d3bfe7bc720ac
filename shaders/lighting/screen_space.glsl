#ifndef SCREEN_SPACE_GLSL
#define SCREEN_SPACE_GLSL
// Lights the opaque surface at this fragment, with what the screen-space passes have found out about it.
#extension GL_EXT_samplerless_texture_functions : require
#define SCALARIZES_LIGHTS
#include <shadows/contact.glsl>
#include <shadows/glass.glsl>
#include "ambient/lookup.glsl"
#include "lighting.glsl"
#include "ssr/weight.glsl"

// The share of indirect light that the surface's occlusion map takes.
layout(binding = 13) uniform texture2D material_occlusion;
layout(binding = 14) uniform texture2D reflections;

layout(constant_id = 22) const bool HAS_MATERIAL_OCCLUSION = false;
layout(constant_id = 25) const bool HAS_REFLECTIONS = false;

// Only in uniform control flow.
vec4 shade_opaque(Surface surface, float z, bool is_near_lamps) {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    ViewRay ray = view_ray_to(gl_FragCoord.xy, z);
    Ambient ambient = ambient_here(surface.normal, ray.along_view);
    Surroundings around = Surroundings(HAS_GI ? ambient.indirect : under_canopy(ray.position), ambient.occlusion, vec4(0.0), 0.0, vec3(1.0));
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
        if (reflection_weight(roughness) > 0.0) {
            vec4 traced = texelFetch(reflections, pixel, 0);
            around.reflection = vec4(traced.rgb, saturate(traced.a - IS_TRACED));
            around.reflection_weight = traced.a > 0.0 ? reflection_weight(roughness) : 0.0;
        }
    }
    float sunlight = sunlight_on(surface, ray);
    if (sunlight > 0.0) {
        around.sun_filter = sun_filter_at(ray.position, ray.along_view);
        // Grass and leaves would go black: light passes through them, and they have a shade of their own.
        if (!surface.micro_occlusion) sunlight *= contact_shadow(ray, surface.normal, sky.to_sun);
    }
    vec3 color = shade(surface, ray, around, sunlight, is_near_lamps);
    Air air = air_along(ray);
    return vec4(min(color * air.transmittance + air.in_scatter, 0.5 * HALF_MAX), 1.0);
}

#endif
