#ifndef CLEAR_SKY_GLSL
#define CLEAR_SKY_GLSL
// The background without its clouds, sun or stars.
#include "dome.glsl"
#include "sky.glsl"

layout(binding = 20) uniform sampler2D clear_sky;

// Off for a flat background.
layout(constant_id = 1) const bool HAS_SKY = true;

vec3 sky_luminance(vec3 direction) {
    return HAS_SKY ? textureLod(clear_sky, dome_uv(direction), 0.0).rgb : sky.flat_color;
}

#endif
