#ifndef LIGHTING_GLSL
#define LIGHTING_GLSL
// All the light on a surface. Opaque and translucent surfaces both come here, so they always match.
#include "ambient.glsl"
#include "common/brdf.glsl"
#include "common/view.glsl"
#include "fog.glsl"
#include "lights.glsl"
#include "shadows.glsl"

layout(constant_id = 7) const bool HAS_SUN = true;
// Off where the scene gives a uniform ambient luminance instead.
layout(constant_id = 8) const bool REFLECTS_SKY = true;

// The line from the eye to a fragment.
struct Sight {
    vec2 pixel;
    vec3 position;
    vec3 direction;
    float range;
    float along_view;
};

Sight sight_of(vec2 pixel, float depth) {
    float along_view = view_depth(depth);
    vec3 ray = view_ray(pixel * view.pixel_size);
    return Sight(pixel, view.eye + ray * along_view, normalize(ray), length(ray) * along_view, along_view);
}

// The pre-exposed luminance that leaves a surface toward the eye. `openness` is its share of the ambient light.
vec3 shade(Surface surface, Sight sight, float openness, bool is_near_lamps) {
    Brdf brdf = prepare_brdf(surface, -sight.direction);
    vec3 mirrored = reflect(sight.direction, surface.normal), reflected = ambient_luminance(mirrored);
    if (REFLECTS_SKY) {
        float sharp = square(1.0 - surface.roughness) * smoothstep(-0.02 - surface.roughness, 0.02 + surface.roughness, mirrored.y);
        reflected = mix(reflected, mirrored_sky(mirrored), sharp);
    }
    vec3 color = brdf.diffuse * ambient_luminance(surface.normal) + reflect_surroundings(brdf, surface.roughness) * reflected;
    color = color * openness + surface.emission;
    if (is_near_lamps) color += local_light(brdf, sight.position, sight.pixel, sight.along_view);
    if (HAS_SUN) {
        color += reflect_light(brdf, sky.to_sun) * sky.sun * surface.sunlight * sunlight_at(sight.position, surface.normal, sight.along_view);
    }
    return surface.unlit ? surface.albedo : color;
}

#endif
