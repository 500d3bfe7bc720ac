#version 450
// Hands the sorted translucent layer to the blender, which lays it over the opaque scene.
#include <common/point.glsl>
#include "band.glsl"

layout(binding = 8) uniform sampler2D translucency;

layout(location = 0) out vec4 out_color;

void main() {
    // Here the band is the whole picture.
    out_color = point_sample(translucency, gl_FragCoord.xy / vec2(band.high));
    if (out_color.a == 0.0) discard;
}
