#ifndef GROUND_GLSL
#define GROUND_GLSL
// The undisturbed ground: a square of heights, which is given by its least X and Z and its width.

layout(binding = 8) uniform sampler2D ground_heights;

// Interpolated by hand: 32-bit floats need not be filterable, and filter weights are too coarse.
float ground_height(vec2 point, vec3 extent) {
    float last = float(textureSize(ground_heights, 0).x - 1);
    vec2 grid = clamp((point - extent.xy) / extent.z, 0.0, 1.0) * last;
    vec2 corner = min(floor(grid), last - 1.0), f = grid - corner;
    vec4 four = textureGather(ground_heights, (corner + 1.0) / (last + 1.0));
    vec2 row = mix(four.wz, four.xy, f.y);
    return mix(row.x, row.y, f.x);
}

#endif
