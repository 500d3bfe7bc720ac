#ifndef GROUND_GLSL
#define GROUND_GLSL
// The undisturbed ground: a square of heights centred on the origin.

layout(binding = 8) uniform sampler2D ground_heights;

// Interpolated by hand: 32-bit floats need not be filterable, and filter weights are too coarse.
float ground_height(vec2 point, float width) {
    float last = float(textureSize(ground_heights, 0).x - 1);
    vec2 grid = clamp(point / width + 0.5, 0.0, 1.0) * last;
    vec2 corner = min(floor(grid), last - 1.0), f = grid - corner;
    vec4 heights = textureGather(ground_heights, (corner + 1.0) / (last + 1.0));
    return mix(mix(heights.w, heights.z, f.x), mix(heights.x, heights.y, f.x), f.y);
}

#endif
