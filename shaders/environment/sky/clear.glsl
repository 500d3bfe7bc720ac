#ifndef CLEAR_SKY_GLSL
#define CLEAR_SKY_GLSL
// The background without its clouds, sun or stars.
#include "sky.glsl"
#include "sky_view.glsl"

layout(binding = 20) uniform sampler2D sky_view_lut;

// Off for a flat background.
layout(constant_id = 1) const bool HAS_SKY = true;

vec3 sky_luminance(vec3 direction) {
    return HAS_SKY ? textureLod(sky_view_lut, sky_view_uv(direction), 0.0).rgb : sky.flat_color;
}

#endif
