#ifndef LIGHTING_GLSL
#define LIGHTING_GLSL
// All the light on a surface. Opaque and translucent surfaces both come here, so they always match.
#include <common/brdf.glsl>
#include <common/view.glsl>
#include <environment/fog.glsl>
#include <shadows/sun.glsl>
#include "ibl.glsl"
#include "lights.glsl"

layout(constant_id = 7) const bool HAS_SUN = true;
// Off where the scene gives a uniform ambient luminance instead.
layout(constant_id = 8) const bool HAS_SPECULAR_IBL = true;

// What a GGX lobe round `normal` gathers from the surroundings.
vec3 reflected_light(vec3 normal, float roughness, ViewRay ray) {
    vec3 reflection = reflect(ray.direction, normal), reflected = diffuse_ibl(reflection);
    if (!HAS_SPECULAR_IBL) return reflected;
    return mix(reflected, specular_ibl(reflection), square(1.0 - roughness) * smoothstep(-0.02 - roughness, 0.02 + roughness, reflection.y));
}

// The pre-exposed luminance that leaves a surface toward the eye. `ambient_occlusion` is its share of the IBL.
vec3 shade(Surface surface, ViewRay ray, float ambient_occlusion, bool is_near_lamps) {
    Brdf brdf = prepare_brdf(surface, -ray.direction);
    vec2 albedo = ggx_albedo(brdf.n_dot_v, surface.roughness);
    vec4 fresnel = dielectric_fresnel(surface);
    vec3 irradiance = diffuse_ibl(surface.normal), entering = 1.0 - environment_brdf(albedo, vec3(max_component(fresnel.rgb)), fresnel.a);
    vec3 color = diffuse_albedo(surface) * entering * irradiance
               + environment_brdf(albedo, brdf.f0, brdf.f90) * reflected_light(surface.normal, surface.roughness, ray);
#ifdef LAYERED
    color = under_layers(brdf, color, 0.0, reflected_light(layers.coat_normal, layers.coat_roughness, ray));
    color += layers.sheen * sheen_albedo(brdf.n_dot_v) * irradiance * (1.0 - coat_reflectance(brdf.to_eye));
    surface.emission *= 1.0 - coat_reflectance(brdf.to_eye);
#endif
    color = color * ambient_occlusion + surface.emission;
    if (is_near_lamps) color += punctual_lights(brdf, ray.position, ray.pixel, ray.along_view);
    if (HAS_SUN) {
        color += evaluate_brdf(brdf, sky.to_sun) * sky.sun * surface.sunlight * sunlight_at(ray.position, surface.normal, ray.along_view);
    }
    return surface.unlit ? surface.albedo : color;
}

#endif
