#version 450
// Paints the sky-view LUT from a skybox, for fog, reflections and ambient light.
#include "panorama.glsl"
#include "sky_view.glsl"

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

void main() {
    out_color = vec4(min(panorama_luminance(sky_view_direction(uv), 0.04), HALF_MAX), 1.0);
}
