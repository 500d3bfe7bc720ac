#ifndef POINT_GLSL
#define POINT_GLSL

// The texel under `uv`, of an image that is bound with no filter. It stands in for `texelFetch`, which is no quicker on a
// GPU, and on lavapipe takes three times the instructions.
vec4 point_sample(sampler2D image, vec2 uv) {
    return textureLod(image, uv, 0.0);
}

uvec4 point_sample(usampler2D image, vec2 uv) {
    return textureLod(image, uv, 0.0);
}

#endif
