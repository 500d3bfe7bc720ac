#version 450
// Draws a skybox as the background.
#include <environment/fog.glsl>
#include "panorama.glsl"

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

void main() {
    vec3 direction = normalize(view_ray(uv));
    out_color = vec4(min(behind_fog(panorama_luminance(direction, view.pixel_angle), ray_origin(uv).y, direction), HALF_MAX), 1.0);
}
