#ifndef LIGHTING_GLSL
#define LIGHTING_GLSL
// All the light on a surface. Opaque and translucent surfaces both come here, so they always match.
#include <common/brdf.glsl>
#include <common/view.glsl>
#include <environment/fog.glsl>
#include <shadows/sun.glsl>
#include "gi/probes.glsl"
#include "ibl.glsl"
#include "lights.glsl"

layout(constant_id = 7) const bool HAS_SUN = true;

// What is known of a point's surroundings, besides its own surface.
struct Surroundings {
    Indirect indirect;
    // The share of indirect light that crevices let in.
    float ambient_occlusion;
    // What traced rays have met, premultiplied by the share of them that did; and how far they are relied on.
    vec4 reflection;
    float reflection_weight;
    // What glass lets through of the sun.
    vec3 sun_filter;
};

// What a GGX lobe round `normal` gathers. `traced` is 1 for the lobe whose rays have been traced.
vec3 reflected_light(Surroundings around, vec3 normal, float roughness, ViewRay ray, vec3 irradiance, float traced) {
    // A rough lobe leans toward the normal (Lagarde and de Rousiers 2014, "Moving Frostbite to PBR").
    float alpha = square(roughness);
    vec3 direction = mix(normal, reflect(ray.direction, normal), (1.0 - alpha) * (sqrt(1.0 - alpha) + alpha)), open = irradiance;
    float sharpness = BLENDS_IBL_LEVELS ? 1.0 : fade_out(0.55, 0.75, roughness);
    if (sharpness > 0.0) open = mix(open, specular_ibl(direction, roughness), sharpness);
    float occlusion = around.ambient_occlusion;
    vec3 estimate = (open * around.indirect.sky + around.indirect.bounce) * occlusion;
    return mix(estimate, around.reflection.rgb + (1.0 - around.reflection.a) * open * (HAS_GI ? 1.0 : occlusion), around.reflection_weight * traced);
}

// The share of the light from the eye's side that gets into the surface.
float entering_share(Surface surface, vec2 albedo) {
    vec4 fresnel = dielectric_fresnel(surface);
    return 1.0 - environment_brdf(albedo, vec3(max_component(fresnel.rgb)), fresnel.a).x;
}

vec3 indirect_light(Surface surface, Brdf brdf, ViewRay ray, Surroundings around) {
    vec2 albedo = ggx_albedo(brdf.n_dot_v, surface.roughness);
    bool scatters = true;
#ifdef LAYERED
    // Clear glass has no use for irradiance.
    scatters = layers.transmission < 1.0 || surface.roughness > 0.55 || layers.coat > 0.0 || layers.sheen != vec3(0.0);
#endif
    vec3 open = vec3(0.0);
    if (scatters) open = diffuse_ibl(surface.normal);
    vec3 irradiance = open * around.indirect.sky + around.indirect.bounce;
    // What occludes a point is taken to be as bright as the point itself.
    irradiance *= around.ambient_occlusion / (HAS_GI ? 1.0 - min(surface.albedo, 0.95) * (1.0 - around.ambient_occlusion) : vec3(1.0));
    float traced = 1.0;
#ifdef LAYERED
    // The G-buffer holds the coat, if there is one.
    traced = float(layers.coat == 0.0);
#endif
    vec4 fresnel = dielectric_fresnel(surface);
    vec3 of_dielectric = environment_brdf(albedo, fresnel.rgb, fresnel.a);
    vec3 reflectance = of_dielectric;
    if (surface.metallic > 0.0) reflectance = mix(reflectance, environment_brdf(albedo, surface.albedo, 1.0), surface.metallic);
    vec3 color = diffuse_albedo(surface) * (1.0 - max_component(of_dielectric)) * irradiance
               + reflectance * reflected_light(around, surface.normal, surface.roughness, ray, open, traced);
#ifdef LAYERED
    color = under_layers(brdf, color, 0.0, reflected_light(around, layers.coat_normal, layers.coat_roughness, ray, open, 1.0));
    color += (layers.sheen * sheen_albedo(brdf.n_dot_v) * irradiance + surface.emission) * (1.0 - coat_reflectance(brdf.to_eye));
    return color;
#else
    return color + surface.emission;
#endif
}

// The share of the sun that reaches a surface. What faces away needs no shadow lookup.
float sunlight_on(Surface surface, ViewRay ray) {
    float facing = dot(surface.normal, sky.to_sun), share = 0.0;
#ifdef LAYERED
    facing = max(facing, dot(layers.coat_normal, sky.to_sun));
#endif
    if (HAS_SUN && facing > 0.0 && surface.sunlight > 0.0) share = surface.sunlight * sunlight_at(ray.position, surface.normal, ray.along_view);
    return share;
}

// The pre-exposed luminance that leaves a surface toward the eye.
vec3 shade(Surface surface, ViewRay ray, Surroundings around, float sunlight, bool is_near_lamps) {
    Brdf brdf = prepare_brdf(surface, -ray.direction);
    vec3 color = indirect_light(surface, brdf, ray, around);
    if (is_near_lamps) color += punctual_lights(brdf, ray.position, ray.pixel, ray.along_view);
    if (sunlight > 0.0) color += evaluate_brdf(brdf, sky.to_sun) * sky.sun * around.sun_filter * sunlight;
    return surface.unlit ? surface.albedo : color;
}

vec3 shade(Surface surface, ViewRay ray, Surroundings around, bool is_near_lamps) {
    return shade(surface, ray, around, sunlight_on(surface, ray), is_near_lamps);
}

// The same for a surface that is not in the G-buffer.
vec3 shade(Surface surface, ViewRay ray, float ambient_occlusion, bool is_near_lamps) {
    Indirect indirect = indirect_at(ray.position, surface.normal, -ray.direction);
    return shade(surface, ray, Surroundings(indirect, ambient_occlusion, vec4(0.0), 0.0, vec3(1.0)), is_near_lamps);
}

#endif
