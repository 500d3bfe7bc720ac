#ifndef GLASS_GLSL
#define GLASS_GLSL
// What glass does to the light that it lets through, as in KHR_materials_transmission and KHR_materials_volume.
#include "material.glsl"

// Glass as smooth as this blurs nothing.
const float CLEAR_ROUGHNESS = 0.085;

// Of the light that has got in.
vec3 glass_filter(Surface surface) {
    return saturate(surface.albedo) * (1.0 - surface.metallic) * layers.transmission * exp(-extended.absorption * layers.thickness);
}

// The uv by which refraction shifts what is behind, and the share of the picture's height over which it is blurred.
vec3 glass_bend(Surface surface, ViewRay ray) {
    vec3 inside = refract(ray.direction, faceforward(surface.normal, ray.direction, surface.normal), 1.0 / max(extended.ior, 1.0));
    vec4 leaving = view.clip_from_world * vec4(ray.position + inside * layers.thickness, 1.0);
    vec2 shift = leaving.xy / max(leaving.w, 1e-6) * 0.5 + 0.5 - ray.pixel * view.pixel_size;
    return vec3(layers.thickness > 0.0 ? clamp(shift, -0.5, 0.5) : vec2(0.0), 0.3 * max(square(surface.roughness) - square(CLEAR_ROUGHNESS), 0.0) * saturate(2.0 * extended.ior - 2.0));
}

#endif
