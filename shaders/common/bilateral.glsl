#ifndef BILATERAL_GLSL
#define BILATERAL_GLSL

// The weight of a neighbour in a filter that must not reach across an edge in depth.
float bilateral_weight(float depth, float other) {
    float difference = other - depth;
    return depth * depth / max(depth * depth + 4e3 * difference * difference, 1e-30);
}

#endif
