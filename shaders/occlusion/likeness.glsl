#ifndef LIKENESS_GLSL
#define LIKENESS_GLSL

// The weight of a neighbour in a filter that must not reach across an edge in depth.
float likeness(float depth, float other) {
    float difference = (other - depth) / depth;
    return 1.0 / (1.0 + 4e3 * difference * difference);
}

#endif
