#version 450
#include <common/gbuffer_out.glsl>

layout(location = 0) in vec4 color_and_height;
layout(location = 1) in vec4 normal_and_motion;

void main() {
    // Toward the root, the other blades hide both the sky and the sun.
    float height = color_and_height.w;
    vec3 albedo = color_and_height.rgb * (0.55 + 0.75 * height);
    vec3 normal = from_octahedral(normal_and_motion.xy);
    write_swaying_gbuffer(Surface(albedo, normal, 0.99, 0.0, smoothstep(-0.2, 0.75, height), vec3(0.0), false, true), normal_and_motion.zw);
}
