#ifndef QUAD_GLSL
#define QUAD_GLSL
// Shares values within a fragment's two-by-two quad through derivatives (Penner 2011, "Shader Amortization using Pixel
// Quad Message Passing"), which costs far less than a texture tap. Only in uniform control flow, and for finite values.
#include "point.glsl"

// The way to the quad's other column and its other row.
vec2 quad_inward() {
    return 2.0 - 4.0 * fract(0.5 * gl_FragCoord.xy);
}

vec4 in_other_column(vec4 value) {
    return value + quad_inward().x * dFdxFine(value);
}

vec4 in_other_row(vec4 value) {
    return value + quad_inward().y * dFdyFine(value);
}

// This fragment's pixel, and then those beside it that are outside the quad: across, up or down, and diagonally.
vec2[4] outward_uvs(vec2 pixel_size) {
    vec2 own = gl_FragCoord.xy * pixel_size, outer = own - quad_inward() * pixel_size;
    return vec2[](own, vec2(outer.x, own.y), vec2(own.x, outer.y), outer);
}

// From the values at `outward_uvs`, those at all three by three pixels. The first four stay as they are.
vec4[9] neighbourhood(vec4 outward[4]) {
    vec4 across = in_other_column(outward[0]);
    return vec4[](outward[0], outward[1], outward[2], outward[3],
                  across, in_other_row(outward[0]), in_other_row(across), in_other_row(outward[1]), in_other_column(outward[2]));
}

// Turns a bilinear lookup at `place`, in texels, into about a Catmull-Rom one with two more taps. Bilinear lookups alone
// would blur a history a little more in every frame. The quad's places must lie a texel apart, as its pixels do.
vec3 sharpened(sampler2D image, vec2 place, vec2 texel, vec4 bilinear) {
    vec3 across = in_other_column(bilinear).rgb, along = in_other_row(bilinear).rgb, color = bilinear.rgb;
    vec2 within = fract(place - 0.5), blur = 0.5 * within * (1.0 - within), outer = (place - quad_inward()) * texel;
    if (blur.x > 0.005) color -= blur.x * (across + textureLod(image, vec2(outer.x, place.y * texel.y), 0.0).rgb - 2.0 * bilinear.rgb);
    if (blur.y > 0.005) color -= blur.y * (along + textureLod(image, vec2(place.x * texel.x, outer.y), 0.0).rgb - 2.0 * bilinear.rgb);
    return max(color, 0.0);
}

#endif
