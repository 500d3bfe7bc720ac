#ifndef SHOWN_GLSL
#define SHOWN_GLSL
// What the shaders that show a resource share: it is fitted into the target, and any value is given a colour.
#include <common/noise.glsl>
#include <common/output.glsl>

layout(push_constant) uniform Target { vec2 size; } target;

// Floating-point values have no natural white.
layout(constant_id = 1) const bool IS_UNBOUNDED = false;

// The texel that this pixel shows, which beside the picture lies outside it.
ivec2 texel_of(ivec2 size) {
    vec2 fit = vec2(size) / target.size;
    return ivec2(floor((gl_FragCoord.xy - 0.5 * target.size) * max(fit.x, fit.y) + 0.5 * vec2(size)));
}

ivec2 within(ivec2 texel, ivec2 size) {
    return clamp(texel, ivec2(0), size - 1);
}

// Magenta marks what is not a number.
vec3 color_of_value(vec3 value) {
    if (any(isnan(value)) || any(isinf(value))) return vec3(1.0, 0.0, 1.0);
    return IS_UNBOUNDED ? encode_srgb(abs(value) / (1.0 + abs(value))) : value;
}

// Black for zero, and otherwise a colour that tells words apart.
vec3 color_of_word(uint word) {
    return word == 0u ? vec3(0.0) : 0.2 + 0.8 * unpackUnorm4x8(scramble(word)).rgb;
}

void show(vec3 color, bool is_inside) {
    write_encoded(is_inside ? color : vec3(0.08, 0.09, 0.13));
}

#endif
