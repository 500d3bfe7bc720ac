#ifndef BRDF_GLSL
#define BRDF_GLSL
// The BRDF: Lambert diffuse under a Cook-Torrance lobe. D is GGX (Walter et al. 2007), V is the height-correlated
// Smith term (Heitz 2014), and F is Schlick's approximation (1994). With LAYERED it has glTF's sheen and clear coat
// over it; the sheen is Estevez and Kulla's D (2017) with Neubelt and Pettineo's V (2013).
#include "surface.glsl"

const float DIELECTRIC_REFLECTANCE = 0.04;

#ifdef LAYERED
struct Layers {
    // Of a dielectric.
    vec3 f0;
    float f90;
    float coat;
    float coat_roughness;
    vec3 coat_normal;
    vec3 sheen;
    float sheen_roughness;
    float transmission;
    // In metres.
    float thickness;
};

// Those of the surface that is being shaded.
Layers layers;
#endif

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

// The F0 and F90 of what is not metal.
vec4 dielectric_fresnel(Surface surface) {
#ifdef LAYERED
    return vec4(layers.f0, layers.f90);
#else
    return vec4(vec3(DIELECTRIC_REFLECTANCE), surface.micro_occlusion ? 1.0 - 0.88 * square(square(square(surface.roughness))) : 1.0);
#endif
}

// The colour of what enters the surface and is scattered back.
vec3 diffuse_albedo(Surface surface) {
#ifdef LAYERED
    return surface.albedo * (1.0 - surface.metallic) * (1.0 - layers.transmission);
#else
    return surface.albedo * (1.0 - surface.metallic);
#endif
}

Brdf prepare_brdf(Surface surface, vec3 to_eye) {
    vec4 fresnel = dielectric_fresnel(surface);
    return Brdf(
        diffuse_albedo(surface) * (1.0 - max_component(fresnel.rgb)),
        mix(fresnel.rgb, surface.albedo, surface.metallic),
        mix(fresnel.a, 1.0, surface.metallic),
        surface.normal,
        to_eye,
        max(dot(surface.normal, to_eye), 1e-3),
        square(square(max(surface.roughness, MIN_ROUGHNESS))));
}

// Pi times D times V.
float ggx_lobe(float alpha2, float n_dot_h, float n_dot_l, float n_dot_v) {
    // D is alpha2 / (pi * d_denominator) and V is 1 / v_denominator, so that one division serves both.
    float d_denominator = square(square(n_dot_h) * (alpha2 - 1.0) + 1.0);
    float v_denominator = 2.0 * (n_dot_l * sqrt(mix(square(n_dot_v), 1.0, alpha2)) + n_dot_v * sqrt(mix(square(n_dot_l), 1.0, alpha2)));
    return alpha2 / max(d_denominator * v_denominator, 1e-14);
}

// The fits below are least-squares ones to each lobe's integral over the hemisphere.
float rational_fit(mat3 above, mat3 below, float n_dot_v, float roughness) {
    vec3 x = vec3(1.0, n_dot_v, n_dot_v * n_dot_v), y = vec3(1.0, roughness, roughness * roughness);
    return saturate(dot(x, above * y) / dot(x, below * y));
}

// The split sum's second factor (Karis 2013): the GGX lobe's albedo where F is 1, and its part that goes with F90.
vec2 ggx_albedo(float n_dot_v, float roughness) {
    const mat4 WHOLE = mat4(0.8201, 1.3878, -2.5429, 1.2794, 0.3263, -8.8136, 20.5657, -11.3924,
                            0.8314, 9.8139, -33.3118, 20.8918, -0.9449, -3.3297, 15.4163, -10.7154);
    const mat3 ABOVE = mat3(1.0709, -2.6485, 1.6075, -1.4877, 4.223, -2.8122, 0.722, -2.3311, 1.6688);
    const mat3 BELOW = mat3(1.0, 2.3202, 12.2733, 0.5796, -28.0799, 8.2358, 5.9269, 48.4844, -38.5357);
    float x = sqrt(clamp(n_dot_v, 0.03, 1.0)), y = roughness;
    float whole = min(dot(vec4(1.0, x, x * x, x * x * x), WHOLE * vec4(1.0, y, y * y, y * y * y)), 1.0);
    return vec2(whole, min(rational_fit(ABOVE, BELOW, x * x, y), whole));
}

// The share of uniform light that the lobe reflects, with what scatters more than once between its facets (Fdez-Agüera
// 2019, "A Multiple-Scattering Microfacet Model for Real-Time Image-Based Lighting").
vec3 environment_brdf(vec2 albedo, vec3 f0, float f90) {
    vec3 grazing = max(f0, f90), once = mix(f0 * albedo.x, grazing * albedo.x, albedo.y / albedo.x);
    return once / (1.0 - (1.0 - albedo.x) * mix(f0, grazing, 1.0 / 21.0));
}

#ifdef LAYERED
float sheen_albedo(float n_dot_v) {
    const mat3 ABOVE = mat3(0.5817, -5.6514, 7.0319, 5.9, 15.3072, -43.3723, 3.764, 45.1392, -2.4504);
    const mat3 BELOW = mat3(1.0, -13.3778, 89.237, 1.8992, 6.5697, -100.1812, 12.9793, 161.945, 28.5764);
    return rational_fit(ABOVE, BELOW, n_dot_v, layers.sheen_roughness);
}

float coat_reflectance(vec3 to_eye) {
    return layers.coat * mix(DIELECTRIC_REFLECTANCE, 1.0, fifth_power(1.0 - min(abs(dot(layers.coat_normal, to_eye)), 1.0)));
}

// Lays the light that the sheen and the coat reflect over that of the base.
vec3 under_layers(Brdf brdf, vec3 base, float sheen, vec3 coat) {
    base = base * (1.0 - max_component(layers.sheen) * sheen_albedo(brdf.n_dot_v)) + layers.sheen * sheen;
    return mix(base, coat, coat_reflectance(brdf.to_eye));
}
#endif

// The luminance sent to the eye for each lux that arrives from `to_light`.
vec3 evaluate_brdf(Brdf brdf, vec3 to_light) {
    vec3 sum = to_light + brdf.to_eye;
    float span = sqrt(max(dot(sum, sum), 1e-30));
    float n_dot_l = saturate(dot(brdf.normal, to_light)), n_dot_h = saturate(dot(brdf.normal, sum) / span);
    // The cosine between the light and the halfway vector is half of the sum's length.
    vec3 fresnel = brdf.f0 + max(brdf.f90 - brdf.f0, 0.0) * fifth_power(1.0 - 0.5 * span);
    vec3 base = (brdf.diffuse + fresnel * ggx_lobe(brdf.alpha2, n_dot_h, n_dot_l, brdf.n_dot_v)) * (n_dot_l * (1.0 / PI));
#ifdef LAYERED
    float power = 1.0 / square(layers.sheen_roughness);
    float sheen = (2.0 + power) * pow(max(1.0 - n_dot_h * n_dot_h, 1e-6), 0.5 * power) / (8.0 * PI * mix(n_dot_l, 1.0, brdf.n_dot_v));
    vec3 cosines = saturate(layers.coat_normal * mat3(sum / span, to_light, brdf.to_eye));
    float coat = ggx_lobe(square(square(layers.coat_roughness)), cosines.x, cosines.y, max(cosines.z, 1e-3)) * cosines.y / PI;
    base = under_layers(brdf, base, sheen * n_dot_l, vec3(coat));
#endif
    return base;
}

#endif
