#ifndef BRDF_GLSL
#define BRDF_GLSL
// The BRDF: Lambert diffuse under a Cook-Torrance lobe. D is GGX (Walter et al. 2007), V is the height-correlated
// Smith term (Heitz 2014), and F is Schlick's approximation (1994).
#include "surface.glsl"

const float DIELECTRIC_REFLECTANCE = 0.04;

// What does not depend on the light.
struct Brdf {
    vec3 diffuse;
    vec3 f0;
    float f90;
    vec3 normal;
    vec3 to_eye;
    float n_dot_v;
    float alpha2;
};

Brdf prepare_brdf(Surface surface, vec3 to_eye) {
    float alpha2 = square(square(max(surface.roughness, MIN_ROUGHNESS)));
    return Brdf(
        surface.albedo * (1.0 - surface.metallic) * (1.0 - DIELECTRIC_REFLECTANCE),
        mix(vec3(DIELECTRIC_REFLECTANCE), surface.albedo, surface.metallic),
        surface.micro_occlusion ? 1.0 - 0.88 * square(alpha2) : 1.0,
        surface.normal,
        to_eye,
        max(dot(surface.normal, to_eye), 1e-3),
        alpha2);
}

// The luminance sent to the eye for each lux that arrives from `to_light`.
vec3 evaluate_brdf(Brdf brdf, vec3 to_light) {
    vec3 halfway = safe_normalize(to_light + brdf.to_eye);
    float n_dot_l = saturate(dot(brdf.normal, to_light)), n_dot_h = saturate(dot(brdf.normal, halfway));
    // D is alpha2 / (pi * d_denominator) and V is 1 / v_denominator, so that one division serves both.
    float alpha2 = brdf.alpha2, d_denominator = square(square(n_dot_h) * (alpha2 - 1.0) + 1.0);
    float v_denominator = 2.0 * (n_dot_l * sqrt(mix(square(brdf.n_dot_v), 1.0, alpha2)) + brdf.n_dot_v * sqrt(mix(square(n_dot_l), 1.0, alpha2)));
    vec3 fresnel = mix(brdf.f0, max(brdf.f0, brdf.f90), fifth_power(1.0 - saturate(dot(halfway, to_light))));
    return (brdf.diffuse + fresnel * (alpha2 / max(d_denominator * v_denominator, 1e-14))) * (n_dot_l / PI);
}

// The split-sum environment BRDF, as fitted by Karis in "Physically Based Shading on Mobile" (2014).
vec3 environment_brdf(Brdf brdf, float roughness) {
    vec4 r = roughness * vec4(-1.0, -0.0275, -0.572, 0.022) + vec4(1.0, 0.0425, 1.04, -0.04);
    float grazing = min(square(r.x), exp2(-9.28 * brdf.n_dot_v)) * r.x + r.y;
    return max(brdf.f0 * (r.z - 1.04 * grazing) + (r.w + 1.04 * grazing), 0.0);
}

#endif
