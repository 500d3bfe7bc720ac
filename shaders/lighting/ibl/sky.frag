#version 450
// Prefilters the sky, over level ground.
#include <environment/sky/sky_view.glsl>

layout(binding = 8) uniform sampler2D environment_map;
layout(binding = 9) uniform Result { vec4 luminance; } ground;

const float SAMPLES = 96.0;

// `blur` is in radians.
vec3 source_light(vec3 direction, float blur) {
    vec3 above = textureLod(environment_map, sky_view_uv(direction), 0.0).rgb;
    return mix(ground.luminance.rgb, above, smoothstep(-0.02 - 0.5 * blur, 0.5 * blur, direction.y));
}

#include "prefilter.glsl"

void main() {
    bool is_irradiance = all(greaterThan(gl_FragCoord.xy, ibl_tile(IRRADIANCE_LEVEL).xy * atlas.height));
    out_color = vec4(min(prefiltered() + ground.luminance.rgb * (is_irradiance ? ground.luminance.w : 0.0), HALF_MAX), 1.0);
}
