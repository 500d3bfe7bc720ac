#version 450
// Deferred shading: lights each pixel of the G-buffer.
#include "screen_space.glsl"

layout(binding = 9) uniform sampler2D albedo;
layout(binding = 10) uniform sampler2D normal;

// 1 in the part of the picture that lamps can reach.
layout(constant_id = 0) const uint VARIANT = 1u;

layout(location = 0) out vec4 out_color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float z = texelFetch(depth, pixel, 0).r;
    Surface surface = decode_surface(texelFetch(albedo, pixel, 0), texelFetch(normal, pixel, 0));
    out_color = shade_opaque(surface, z, VARIANT == 1u);
}
