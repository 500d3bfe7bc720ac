#ifndef MATH_GLSL
#define MATH_GLSL

const float PI = 3.14159265;
// The largest value that a half-float target holds.
const float HALF_MAX = 65000.0;

float saturate(float x) { return clamp(x, 0.0, 1.0); }
vec3 saturate(vec3 x) { return clamp(x, 0.0, 1.0); }
float square(float x) { return x * x; }
float fifth_power(float x) { return square(x * x) * x; }
float max_component(vec3 v) { return max(v.x, max(v.y, v.z)); }
float luminance(vec3 color) { return dot(color, vec3(0.2126, 0.7152, 0.0722)); }

// Edges are mostly constants, and a driver may not turn a division by one into a product.
float eased(float share) { return share * share * (3.0 - 2.0 * share); }
float quick_smoothstep(float from, float to, float x) { return eased(saturate((x - from) * (1.0 / (to - from)))); }

// 1 up to `from`, easing to 0 at `to`. GLSL leaves smoothstep undefined when its edges are swapped.
float fade_out(float from, float to, float x) { return 1.0 - quick_smoothstep(from, to, x); }

// Within a twentieth, which will do for a mip level: a float's bits are nearly its logarithm.
float quick_log2(float x) { return float(floatBitsToInt(x)) * (1.0 / 8388608.0) - 126.957; }

// Vulkan promises `sin` only from -pi to pi.
float wrapped_sin(float angle) {
    return sin((fract(angle * (1.0 / 6.2831853) + 0.5) - 0.5) * 6.2831853);
}

// Within a thousandth, from half a turn back to half a turn on: two parabolas, each bent once more.
vec2 cos_sin_of_turns(float turns) {
    vec2 both = vec2(0.25 - abs(turns), turns), wave = both * (8.0 - 16.0 * abs(both));
    return wave * (0.775 + 0.225 * abs(wave));
}

// From -pi to pi.
vec2 quick_cos_sin(float angle) {
    return cos_sin_of_turns(angle * (0.5 / PI));
}

vec2 wrapped_cos_sin(float angle) {
    return cos_sin_of_turns(fract(angle * (0.5 / PI) + 0.5) - 0.5);
}

// The direction numbered `index` of `count` that a golden spiral spreads evenly from straight up down to `lowest`.
vec3 spiral_direction(float index, float count, float lowest) {
    float y = mix(1.0, lowest, (index + 0.5) / count), angle = fract(index * 0.381966) * 2.0 * PI - PI;
    return vec3(vec2(cos(angle), sin(angle)) * sqrt(max(1.0 - y * y, 0.0)), y).xzy;
}

// Its third column is `normal` (Duff et al. 2017, "Building an Orthonormal Basis, Revisited").
mat3 basis_round(vec3 normal) {
    float side = normal.z >= 0.0 ? 1.0 : -1.0, a = -1.0 / (side + normal.z), b = normal.x * normal.y * a;
    return mat3(1.0 + side * normal.x * normal.x * a, side * b, -side * normal.x, b, side + normal.y * normal.y * a, -normal.y, normal);
}

// The Henyey-Greenstein phase function.
float henyey_greenstein(float cosine, float anisotropy) {
    float spread = max(1.0 + anisotropy * (anisotropy - 2.0 * cosine), 1e-4);
    return (1.0 - square(anisotropy)) / (4.0 * PI * spread * sqrt(spread));
}

// Zero for a zero vector, where `normalize` is undefined.
vec3 safe_normalize(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-30)); }

#endif
