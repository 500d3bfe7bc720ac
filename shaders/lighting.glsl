#ifndef LIGHTING_GLSL
#define LIGHTING_GLSL
// All the light on a surface. Opaque and translucent surfaces both come here, so they always match.
#include "common/brdf.glsl"
#include "common/view.glsl"
#include "lights.glsl"
#include "shadows.glsl"
#include "sky.glsl"

layout(constant_id = 7) const bool HAS_SUN = true;
// Off where the scene gives a uniform ambient luminance instead.
layout(constant_id = 8) const bool REFLECTS_SKY = true;

// The pre-exposed luminance that reaches the eye from a surface at this fragment.
vec3 shade(Surface surface, vec2 pixel, float depth) {
    float along_view = view_depth(depth);
    vec3 ray = view_ray(pixel * view.pixel_size), direction = normalize(ray);
    vec3 position = view.eye + ray * along_view;
    Brdf brdf = prepare_brdf(surface, -direction);

    vec3 mirrored = reflect(direction, surface.normal), surroundings = ambient_luminance(mirrored);
    if (REFLECTS_SKY) {
        float sharp = square(1.0 - surface.roughness) * smoothstep(-0.02 - surface.roughness, 0.02 + surface.roughness, mirrored.y);
        surroundings = mix(surroundings, sky_luminance(mirrored), sharp);
    }
    vec3 color = surface.emission + brdf.diffuse * ambient_luminance(surface.normal)
               + reflect_surroundings(brdf, surface.roughness) * surroundings;
    if (HAS_SUN) {
        color += reflect_light(brdf, sky.to_sun) * sky.sun * surface.sunlight * sunlight_at(position, surface.normal, along_view);
    }
    color += local_light(brdf, position, pixel, along_view);
    return min(add_haze(surface.unlit ? surface.albedo : color, direction, along_view * length(ray)), HALF_MAX);
}

#endif
