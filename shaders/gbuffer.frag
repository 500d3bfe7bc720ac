#version 450
#include "common/gbuffer_out.glsl"
#include "objects/material.glsl"

void main() {
    float opacity;
    write_gbuffer(material_surface(opacity));
}
