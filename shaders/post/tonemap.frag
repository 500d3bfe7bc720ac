#version 450
// From pre-exposed light to sRGB: bloom, automatic exposure and a tone map. The filmic one has a vignette and dither.
#include <common/noise.glsl>
#include <common/output.glsl>

layout(binding = 8) uniform sampler2D scene;
layout(binding = 9) uniform sampler2D bloom;
layout(binding = 10) uniform Exposure { float stops; } exposure;

layout(constant_id = 0) const bool IS_FILMIC = true;
layout(constant_id = 1) const bool HAS_BLOOM = false;
layout(constant_id = 2) const bool IS_NEUTRAL = false;

layout(location = 0) in vec2 uv;

const float BLOOM_SHARE = 0.09;
const float MIDDLE_GREY = 0.18;
// Each channel takes this much from the others before the curve, so that bright colours go to white.
const float CROSSTALK = 0.025;

// A sigmoid in log light that leaves middle grey where it is.
vec3 filmic(vec3 color) {
    color = mix(color, vec3(dot(color, vec3(1.0 / 3.0))), CROSSTALK);
    // The contrast is about the power 1.55, which is 1 + 1/2 + 0.8/16.
    vec3 relative = max(color, 0.0) / MIDDLE_GREY, root = sqrt(relative);
    vec3 raised = relative * root * (0.2 + 0.8 * sqrt(sqrt(sqrt(root))));
    return raised / (raised + (1.0 - MIDDLE_GREY) / MIDDLE_GREY);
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
    vec3 color = min(texelFetch(scene, ivec2(gl_FragCoord.xy), 0).rgb, HALF_MAX);
    if (HAS_BLOOM) color = mix(color, textureLod(bloom, uv, 0.0).rgb, BLOOM_SHARE);
    color *= exp2(exposure.stops);
    if (!IS_FILMIC) {
        write_encoded(encode_srgb(IS_NEUTRAL ? pbr_neutral(color) : color));
        return;
    }
    vec2 outward = uv - 0.5;
    color *= 1.0 - 0.42 * dot(outward, outward);
    float dither = unit_float(hash_cell(ivec2(gl_FragCoord.xy))) - 0.5;
    write_encoded(encode_srgb(filmic(color)) + dither / 255.0);
}
