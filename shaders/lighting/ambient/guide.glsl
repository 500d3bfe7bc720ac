#ifndef AMBIENT_GUIDE_GLSL
#define AMBIENT_GUIDE_GLSL
// A texel of the guide is the unoccluded share, the view depth, and the facing of the surface that it was gathered for.

// One number that differs between a floor, a ceiling and any two walls that meet.
float facing_of(vec3 normal) {
    return dot(normal, vec3(0.25, 0.8, -0.55));
}

// The background's, which is like no surface's.
const float NO_FACING = 1000.0;

#endif
