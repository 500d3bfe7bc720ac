#version 450
#include "lighting.glsl"
#include "occlusion/lookup.glsl"

layout(binding = 8) uniform sampler2D depth;
layout(binding = 9) uniform sampler2D albedo;
layout(binding = 10) uniform sampler2D normal;
layout(binding = 11) uniform sampler2D emission;

layout(constant_id = 9) const bool HAS_EMISSION = true;

layout(location = 0) out vec4 out_color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float z = texelFetch(depth, pixel, 0).r;
    vec3 glow = HAS_EMISSION ? texelFetch(emission, pixel, 0).rgb : vec3(0.0);
    Surface surface = decode_surface(texelFetch(albedo, pixel, 0), texelFetch(normal, pixel, 0), glow);
    Sight sight = sight_of(gl_FragCoord.xy, z);
    vec3 color = shade(surface, sight, openness_at(pixel, sight.along_view));
    Air air = air_along(sight.direction, sight.range);
    out_color = vec4(min(color * air.transmittance + air.light, HALF_MAX), 1.0);
}
