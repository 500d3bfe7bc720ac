#ifndef LOWEST_SUN_GLSL
#define LOWEST_SUN_GLSL

// Clouds cast shadows as if the sine of the sun's elevation were at least this. A lower ray would cross the
// whole flat layer, where in truth the planet curves away under it.
const float LOWEST_CLOUD_SUN = 0.12;

#endif
