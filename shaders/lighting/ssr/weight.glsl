#ifndef SSR_WEIGHT_GLSL
#define SSR_WEIGHT_GLSL
#include <common/math.glsl>

// Is added to the alpha of a reflection, so that zero is left for where no ray was traced.
const float IS_TRACED = 1.0;

// How far traced reflections are relied on. A rough surface does as well with the probes.
float reflection_weight(float roughness) {
    return roughness == 0.0 ? 0.0 : fade_out(0.4, 0.47, roughness);
}

#endif
