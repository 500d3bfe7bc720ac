#version 450
#include "common/gbuffer_out.glsl"
#include "objects/material.glsl"

void main() {
    float opacity;
    Surface surface = material_surface(opacity);
    if (IS_CUT_OUT && opacity < 0.5) discard;
    write_gbuffer(surface);
}
