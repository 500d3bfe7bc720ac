#ifndef SKY_GLSL
#define SKY_GLSL
// The light from above: the sun, or the moon in its place. All colours are pre-exposed.
#include <common/math.glsl>

layout(binding = 1) uniform Sky {
    vec3 to_sun;
    float _pad0;
    // Its illuminance on the ground.
    vec3 sun;
    float _pad1;
    // The same up among the clouds.
    vec3 high_sun;
    float _pad2;
    vec3 flat_color;
    float _pad3;
} sky;

#endif
