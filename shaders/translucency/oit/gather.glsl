// Lights a fragment of a translucent object, and stores it.
#define SCALARIZES_LIGHTS
#include <geometry/objects/material.glsl>
#include <lighting/gi/quad_probes.glsl>
#ifdef LAYERED
#include <geometry/objects/glass.glsl>
#endif
#include "cover.glsl"
#include "shimmer.glsl"
#include "store.glsl"

void main() {
    float opacity;
    Surface surface = material_surface(opacity);
#ifdef LAYERED
    if (is_hole(opacity)) discard;
    opacity = IS_BLENDED ? opacity : 1.0;
#endif
    ViewRay ray = view_ray_to(gl_FragCoord.xy, gl_FragCoord.z);
    // What shines can be seen through almost anything; and what cloud or water hides part of covers less.
    bool is_plain = ray.range < pool.cloudless_range && ray.position.y >= pool.dry_height && surface.emission == vec3(0.0);
    if (!SHIMMERS && !TRANSMITS && pool.tracks_cover != 0u && is_plain && is_covered(opacity)) {
        out_overflow = vec4(0.0, 0.0, 0.0, saturate(opacity));
        return;
    }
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
    // What is made of light takes too little from its surroundings to be worth the probes.
    Indirect indirect = SHIMMERS ? UNOCCLUDED
                      : TRANSMITS && !IS_CUT_OUT ? indirect_at_quad(ray.position, surface.normal, -ray.direction)
                      : indirect_at(ray.position, surface.normal, -ray.direction);
    // Clear glass sends the sun to the eye only in its highlight, and elsewhere needs no shadow.
    float sunlight = 0.0;
    if (!TRANSMITS || max_component(evaluate_brdf(prepare_brdf(surface, -ray.direction), sky.to_sun) * sky.sun) > 2e-4) sunlight = sunlight_on(surface, ray);
    vec3 lit = shade(surface, ray, Surroundings(indirect, mapped_occlusion, vec4(0.0), 0.0, vec3(1.0)), sunlight, true);
#ifdef LAYERED
    if (TRANSMITS) {
        float n_dot_v = max(dot(surface.normal, -ray.direction), 1e-3);
        float entering = entering_share(surface, ggx_albedo(n_dot_v, surface.roughness)) * (1.0 - coat_reflectance(-ray.direction));
        store_glass(lit, opacity, glass_filter(surface) * entering, glass_bend(surface, ray), ray);
        return;
    }
#endif
    store_fragment(lit, opacity, ray);
}
