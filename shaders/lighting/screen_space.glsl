#ifndef SCREEN_SPACE_GLSL
#define SCREEN_SPACE_GLSL
// Lights the opaque surface at this fragment, with what the screen-space passes have found out about it.
#include <lighting/gtao/lookup.glsl>
#include "lighting.glsl"

// The share of indirect light that the surface's occlusion map takes.
layout(binding = 13) uniform sampler2D material_occlusion;

layout(constant_id = 22) const bool HAS_MATERIAL_OCCLUSION = false;

vec4 shade_opaque(Surface surface, float z, bool is_near_lamps) {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    ViewRay ray = view_ray_to(gl_FragCoord.xy, z);
    float open = ambient_occlusion_at(pixel, ray.along_view);
    // Both have seen the same crevices.
    if (HAS_MATERIAL_OCCLUSION) open = min(open, 1.0 - texelFetch(material_occlusion, pixel, 0).r);
    vec3 color = shade(surface, ray, open, is_near_lamps);
    Air air = air_along(ray);
    return vec4(min(color * air.transmittance + air.in_scatter, 0.5 * HALF_MAX), 1.0);
}

#endif
