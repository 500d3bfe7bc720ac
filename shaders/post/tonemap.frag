#version 450
// From pre-exposed light to sRGB: bloom, automatic exposure and a tone map. The filmic one has a vignette and dither.
#include <common/noise.glsl>
#include <common/output.glsl>
#include <common/point.glsl>

layout(binding = 8) uniform sampler2D scene;
layout(binding = 9) uniform sampler2D bloom;
layout(binding = 10) uniform Exposure { float stops; } exposure;

layout(constant_id = 0) const bool IS_FILMIC = true;
layout(constant_id = 1) const bool HAS_BLOOM = false;
layout(constant_id = 2) const bool IS_NEUTRAL = false;

layout(location = 0) in vec2 uv;

const float BLOOM_SHARE = 0.09;
// Each channel takes this much from the others before the curve, so that bright colours go to white.
const float CROSSTALK = 0.025;

// A sigmoid in log light that leaves middle grey where it is: y = c / (c + 0.82 / 0.18), where
// c = x^1.5 (0.2 + 0.8 x^(1/16)) and x is the light over 0.18. This is a fit to y as sRGB, within a fifth of a byte's step.
vec3 encoded_filmic(vec3 color) {
    color = clamp(mix(color, vec3(dot(color, vec3(1.0 / 3.0))), CROSSTALK), 0.0, 256.0);
    vec3 s = sqrt(color);
    return color * (s * (s * (s * 189.06644 + 86.10647) + 15.43819) - 0.14436)
         / (s * (s * (s * (s * (s * 188.54475 + 94.24694) - 18.02914) + 72.34002) - 9.686) + 1.0);
}

// Khronos PBR Neutral: takes off a dielectric's reflection, and compresses and desaturates only what is near white.
vec3 pbr_neutral(vec3 color) {
    const float F0 = 0.04, KNEE = 0.8 - F0, DESATURATION = 0.15;
    float least = min(color.r, min(color.g, color.b));
    color -= least < 2.0 * F0 ? least - least * least / (4.0 * F0) : F0;
    float peak = max_component(color);
    if (peak <= KNEE) return color;
    float compressed = 1.0 - square(1.0 - KNEE) / (peak + 1.0 - 2.0 * KNEE);
    return mix(vec3(compressed), color * (compressed / peak), 1.0 / (DESATURATION * (peak - compressed) + 1.0));
}

void main() {
    // Additive blends can overflow to infinity.
    vec3 color = min(point_sample(scene, uv).rgb, HALF_MAX);
    if (HAS_BLOOM) color = mix(color, textureLod(bloom, uv, 0.0).rgb, BLOOM_SHARE);
    color *= exp2(exposure.stops);
    if (!IS_FILMIC) {
        write_encoded(encode_srgb(IS_NEUTRAL ? pbr_neutral(color) : color));
        return;
    }
    vec2 outward = uv - 0.5;
    color *= 1.0 - 0.42 * dot(outward, outward);
    float dither = interleaved_gradient_noise(gl_FragCoord.xy, 0.0) - 0.5;
    write_encoded(encoded_filmic(color) + dither / 255.0);
}
