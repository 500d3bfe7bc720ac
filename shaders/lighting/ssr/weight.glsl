#ifndef SSR_WEIGHT_GLSL
#define SSR_WEIGHT_GLSL
#include <common/math.glsl>

// How far traced reflections are relied on. A rough surface does as well with the probes.
float reflection_weight(float roughness) {
    return roughness == 0.0 ? 0.0 : fade_out(0.4, 0.498, roughness);
}

#endif
