#version 450
// For each two by two pixels: looks the probes up, and blurs the three by three texels over which GTAO's noise is even.
#include <common/bilateral.glsl>
#include <common/quad.glsl>
#include <common/surface.glsl>
#include <common/view.glsl>
#include <lighting/gi/probes.glsl>
#include "guide.glsl"

layout(binding = 8) uniform sampler2D depth;
layout(binding = 9) uniform sampler2D normal;
layout(binding = 10) uniform sampler2D occlusion;

layout(constant_id = 0) const bool HAS_GTAO = false;

layout(location = 0) out vec4 out_guide;
// The bounced light, and the share of the sky.
layout(location = 1) out vec4 out_light;

float blurred_occlusion(float along_view) {
    ivec2 texels[4] = outward_pixels(textureSize(occlusion, 0));
    vec4 outward[4];
    for (int index = 0; index < 4; index++) {
        vec2 texel = texelFetch(occlusion, texels[index], 0).xy;
        outward[index] = vec4(texel.x, 1.0 / max(texel.y, 1e-4), 0.0, 0.0);
    }
    vec4 values[9] = neighbourhood(outward);
    // Where no neighbour lies on this surface, it is taken to be unoccluded.
    vec2 sum = vec2(0.01);
    for (int index = 0; index < 9; index++) sum += vec2(values[index].x, 1.0) * bilateral_weight(1.0, values[index].y * along_view);
    return sum.x / sum.y;
}

void main() {
    ivec2 first = 2 * ivec2(gl_FragCoord.xy), last = ivec2(view.size) - 1, pixel = min(first, last);
    float z = texelFetch(depth, pixel, 0).r;
    // A thin thing against the sky may miss the first pixel.
    for (int other = 3; other > 0 && z == 0.0; other--) {
        pixel = min(first + ivec2(other & 1, other >> 1), last);
        z = texelFetch(depth, pixel, 0).r;
    }
    ViewRay ray = view_ray_to(vec2(pixel) + 0.5, z);
    float along_view = min(ray.along_view, HALF_MAX);
    out_guide = vec4(HAS_GTAO ? blurred_occlusion(along_view) : 1.0, along_view, NO_FACING, 0.0);
    out_light = vec4(0.0, 0.0, 0.0, 1.0);
    if (z == 0.0) return;

    vec3 n = decode_surface(vec4(0.0), texelFetch(normal, pixel, 0)).normal;
    Indirect indirect = look_up_probes(ray.position, n, -ray.direction, 1.0);
    out_guide.z = facing_of(n);
    out_light = vec4(min(indirect.bounce, HALF_MAX), indirect.sky);
}
