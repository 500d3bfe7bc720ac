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

// The pre-exposed luminance that leaves a surface toward the eye. `ambient_occlusion` is its share of the IBL.
vec3 shade(Surface surface, ViewRay ray, float ambient_occlusion, bool is_near_lamps) {
    Brdf brdf = prepare_brdf(surface, -ray.direction);
    vec3 reflection = reflect(ray.direction, surface.normal), reflected = diffuse_ibl(reflection);
    if (HAS_SPECULAR_IBL) {
        float sharp = square(1.0 - surface.roughness) * smoothstep(-0.02 - surface.roughness, 0.02 + surface.roughness, reflection.y);
        reflected = mix(reflected, specular_ibl(reflection), sharp);
    }
    vec3 color = brdf.diffuse * diffuse_ibl(surface.normal) + environment_brdf(brdf, surface.roughness) * reflected;
    color = color * ambient_occlusion + surface.emission;
    if (is_near_lamps) color += punctual_lights(brdf, ray.position, ray.pixel, ray.along_view);
    if (HAS_SUN) {
        color += evaluate_brdf(brdf, sky.to_sun) * sky.sun * surface.sunlight * sunlight_at(ray.position, surface.normal, ray.along_view);
    }
    return surface.unlit ? surface.albedo : color;
}

#endif
