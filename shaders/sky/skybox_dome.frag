#version 450
// Paints the dome from a skybox, for fog, reflections and ambient light.
#include "dome.glsl"
#include "panorama.glsl"

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

void main() {
    out_color = vec4(min(panorama_luminance(dome_direction(uv), 0.04), HALF_MAX), 1.0);
}
