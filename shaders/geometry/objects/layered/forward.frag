#version 450
// Forward shading of an opaque surface whose BRDF the G-buffer cannot hold.
#define EXTENDED
#define LAYERED
#include <geometry/objects/material.glsl>
#include <lighting/screen_space.glsl>

layout(early_fragment_tests) in;

layout(location = 0) out vec4 out_color;

void main() {
    float opacity;
    Surface surface = material_surface(opacity);
    out_color = shade_opaque(surface, gl_FragCoord.z, true);
    if (is_hole(opacity)) discard;
}
