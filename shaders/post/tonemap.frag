#version 450
// From pre-exposed light to sRGB: bloom, vignette, the filmic curve and dither.
#include <common/noise.glsl>
#include <common/output.glsl>

layout(binding = 8) uniform sampler2D scene;
layout(binding = 9) uniform sampler2D bloom;

layout(constant_id = 0) const bool IS_FILMIC = true;
layout(constant_id = 1) const bool HAS_BLOOM = false;

layout(location = 0) in vec2 uv;

const float BLOOM_SHARE = 0.09;
const float CONTRAST = 1.55;
const float MIDDLE_GREY = 0.18;
// Each channel takes this much from the others before the curve, so that bright colours go to white.
const float CROSSTALK = 0.025;

// A sigmoid in log light that leaves middle grey where it is.
vec3 filmic(vec3 color) {
    color = mix(color, vec3(dot(color, vec3(1.0 / 3.0))), CROSSTALK);
    vec3 raised = pow(max(color, 1e-6) / MIDDLE_GREY, vec3(CONTRAST));
    return raised / (raised + (1.0 - MIDDLE_GREY) / MIDDLE_GREY);
}

void main() {
    // Additive blends can overflow to infinity.
    vec3 color = min(texelFetch(scene, ivec2(gl_FragCoord.xy), 0).rgb, HALF_MAX);
    if (HAS_BLOOM) color = mix(color, textureLod(bloom, uv, 0.0).rgb, BLOOM_SHARE);
    if (!IS_FILMIC) {
        write_encoded(encode_srgb(color));
        return;
    }
    vec2 outward = uv - 0.5;
    color *= 1.0 - 0.42 * dot(outward, outward);
    float dither = unit_float(hash_cell(ivec2(gl_FragCoord.xy))) - 0.5;
    write_encoded(encode_srgb(filmic(color)) + dither / 255.0);
}
