#ifndef NOISE_GLSL
#define NOISE_GLSL
// Integer hashes, so that every driver draws the same noise.

uint scramble(uint x) {
    x = (x ^ x >> 15) * 0x2c1b3c6du;
    x = (x ^ x >> 12) * 0x297a2d39u;
    return x ^ x >> 15;
}

uint hash_cell(ivec2 cell) {
    return scramble(uint(cell.x) * 0x9e3779b1u + uint(cell.y) * 0x7f4a7c15u);
}

float unit_float(uint bits) {
    return float(int(bits >> 8)) / 16777216.0;
}

// Smooth value noise from -1 to 1 in x, with its gradient in y and z.
vec3 noise_with_slope(vec2 p) {
    vec2 corner = floor(p), f = p - corner;
    // The sum's low bits are the whole number, up to four million, beyond which a float has no room for noise.
    uvec2 low = (floatBitsToUint(corner + 12582912.0) - 0x4b400000u) * uvec2(0x9e3779b1u, 0x7f4a7c15u);
    uvec4 seeds = low.x + low.y + uvec4(0u, 0x9e3779b1u, 0x7f4a7c15u, 0x1d81f5c6u);
    seeds = (seeds ^ seeds >> 15) * 0x2c1b3c6du;
    seeds = (seeds ^ seeds >> 12) * 0x297a2d39u;
    vec4 v = vec4(ivec4(seeds)) / 2147483648.0;
    vec2 w = f * f * (3.0 - 2.0 * f), dw = 6.0 * f * (1.0 - f);
    float twist = v.x - v.y - v.z + v.w;
    return vec3(v.x + (v.y - v.x) * w.x + (v.z - v.x) * w.y + twist * w.x * w.y, dw * (v.yz - v.x + twist * w.yx));
}

float noise(vec2 p) {
    return noise_with_slope(p).x;
}

// Not worked out where it has faded away.
float faded_noise(vec2 p, float strength) {
    if (strength <= 0.0) return 0.0;
    return noise(p) * strength;
}

vec3 faded_noise_with_slope(vec2 p, float strength) {
    if (strength <= 0.0) return vec3(0.0);
    return noise_with_slope(p) * strength;
}

// Jimenez's interleaved gradient noise, from 0 to 1: even over any three by three pixels, and over frames.
float interleaved_gradient_noise(vec2 pixel, float frame) {
    return fract(52.982918 * fract(dot(floor(pixel), vec2(0.06711056, 0.00583715))) + 0.618034 * frame);
}

// Turns and doubles the plane between octaves, so that their grids never line up.
const mat2 NEXT_OCTAVE = mat2(1.62, 1.22, -1.22, 1.62);

#endif
