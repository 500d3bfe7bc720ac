#ifndef TEXTURE_GLSL
#define TEXTURE_GLSL

// Colour textures are then plain bytes to the sampler.
layout(constant_id = 18) const bool DECODES_LATE = false;

// The cubic is within 0.002 of the sRGB curve.
vec4 decoded(vec4 texel) {
    return DECODES_LATE ? vec4(texel.rgb * (texel.rgb * (texel.rgb * 0.3053 + 0.6822) + 0.0125), texel.a) : texel;
}

#endif
