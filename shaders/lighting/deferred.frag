#version 450
// Deferred shading: lights each pixel of the G-buffer.
#include <lighting/gtao/lookup.glsl>
#include "lighting.glsl"

layout(binding = 8) uniform sampler2D depth;
layout(binding = 9) uniform sampler2D albedo;
layout(binding = 10) uniform sampler2D normal;

// 1 in the part of the picture that lamps can reach.
layout(constant_id = 0) const uint VARIANT = 1u;

layout(location = 0) out vec4 out_color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float z = texelFetch(depth, pixel, 0).r;
    Surface surface = decode_surface(texelFetch(albedo, pixel, 0), texelFetch(normal, pixel, 0));
    ViewRay ray = view_ray_to(gl_FragCoord.xy, z);
    vec3 color = shade(surface, ray, ambient_occlusion_at(pixel, ray.along_view), VARIANT == 1u);
    Air air = air_along(ray);
    out_color = vec4(min(color * air.transmittance + air.in_scatter, 0.5 * HALF_MAX), 1.0);
}
