#ifndef WIND_GLSL
#define WIND_GLSL

// The way the wind blows, in X and Z. It shapes the ripples and bends the grass.
const vec2 WIND = vec2(0.94, 0.342);

#endif
