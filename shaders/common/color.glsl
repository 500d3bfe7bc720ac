#ifndef COLOR_GLSL
#define COLOR_GLSL
#include "math.glsl"

// The curve is a minimax fit in the square root, within a fiftieth of a byte's step. `pow` is dear on a software driver.
vec3 encode_srgb(vec3 linear) {
    linear = saturate(linear);
    vec3 s = sqrt(linear);
    vec3 curve = s * (s * (s * (s * (s * (s * (s * 1.844287 - 7.558929) + 12.845977) - 11.814662) + 6.529265) - 2.426038) + 1.623957) - 0.043784;
    return mix(linear * 12.92, curve, greaterThan(linear, vec3(0.0031308)));
}

vec3 decode_srgb(vec3 encoded) {
    encoded = saturate(encoded);
    return mix(encoded / 12.92, pow((encoded + 0.055) / 1.055, vec3(2.4)), greaterThan(encoded, vec3(0.04045)));
}

// RGB9E5 ends at 65,408, so emission is stored in units of this many cd/m².
const float EMISSION_UNIT = 256.0;

// Three 9-bit mantissas that share a 5-bit exponent.
uint pack_rgb9e5(vec3 color) {
    color = clamp(color, 0.0, HALF_MAX);
    // Scaled a little, so that a mantissa cannot round up to 512.
    int exponent = max((floatBitsToInt(max_component(color) * 1.002) >> 23) - 111, 0);
    uvec3 mantissas = uvec3(color * intBitsToFloat((151 - exponent) << 23) + 0.5);
    return mantissas.r | mantissas.g << 9 | mantissas.b << 18 | uint(exponent) << 27;
}

vec3 unpack_rgb9e5(uint bits) {
    return vec3(uvec3(bits, bits >> 9, bits >> 18) & 511u) * uintBitsToFloat(((bits >> 27) + 103u) << 23);
}

#endif
