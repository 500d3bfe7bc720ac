#version 450
// Deferred shading: lights each pixel of the G-buffer.
#include "screen_space.glsl"

layout(binding = 9) uniform sampler2D albedo;
layout(binding = 10) uniform sampler2D normal;

// 1 in the part of the picture that lamps can reach.
layout(constant_id = 0) const uint VARIANT = 1u;

layout(location = 0) out vec4 out_color;

void main() {
    vec2 uv = gl_FragCoord.xy * view.pixel_size;
    float z = point_sample(depth, uv).r;
    Surface surface = decode_surface(point_sample(albedo, uv), point_sample(normal, uv));
    out_color = shade_opaque(surface, z, VARIANT == 1u);
}
