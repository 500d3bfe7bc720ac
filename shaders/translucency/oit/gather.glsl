// Lights a fragment of a translucent object, and stores it.
#include <geometry/objects/material.glsl>
#include "shimmer.glsl"
#include "store.glsl"

void main() {
    float opacity;
    Surface surface = material_surface(opacity);
    ViewRay ray = view_ray_to(gl_FragCoord.xy, gl_FragCoord.z);
    if (SHIMMERS) {
        float surface_z = surface_depth_here();
        vec3 gap = (world_position(gl_FragCoord.xy * view.pixel_size, surface_z) - ray.position) * vec3(0.35, 1.0, 0.35);
        float strength = shimmer_strength(ray.position, surface.normal, surface.roughness, length(clamp(gap, -1e3, 1e3)));
        strength = mix(1.0, strength, unpackUnorm4x8(paint.z).w);
        // Water puts it out, and the sun does not glint on it.
        strength *= gl_FragCoord.z < surface_z ? fade_out(0.0, 0.25, abs(gap.y)) : 1.0;
        surface.sunlight = 0.0;
        opacity = 1.0 - pow(max(1.0 - opacity, 1e-4), strength);
        // Where it is strongest it burns toward white.
        float peak = max(surface.emission.r, max(surface.emission.g, surface.emission.b));
        surface.emission = surface.emission * (0.6 + 0.4 * strength) + peak * 0.045 * square(min(strength, 6.0));
    }
    store_fragment(shade(surface, ray, mapped_occlusion, true), opacity, ray);
}
