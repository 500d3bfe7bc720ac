#ifndef WIND_GLSL
#define WIND_GLSL

// The way the wind blows, in X and Z. It shapes the ripples and bends the grass.
const vec2 WIND = vec2(0.94, 0.342);

// Vulkan promises `sin` only from -pi to pi.
float wrapped_sin(float angle) {
    return sin((fract(angle / 6.2831853 + 0.5) - 0.5) * 6.2831853);
}

#endif
