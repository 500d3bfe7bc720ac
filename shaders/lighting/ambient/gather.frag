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
    vec2 uvs[4] = outward_uvs(1.0 / ceil(0.5 * view.size));
    vec4 outward[4];
    for (int index = 0; index < 4; index++) {
        vec2 texel = point_sample(occlusion, uvs[index]).xy;
        outward[index] = vec4(texel.x, 1.0 / max(texel.y, 1e-4), 0.0, 0.0);
    }
    vec4 values[9] = neighbourhood(outward);
    // Where no neighbour lies on this surface, it is taken to be unoccluded.
    vec2 sum = vec2(0.01);
    for (int index = 0; index < 9; index++) sum += vec2(values[index].x, 1.0) * bilateral_weight(1.0, values[index].y * along_view);
    return sum.x / sum.y;
}

void main() {
    vec2 first = 2.0 * gl_FragCoord.xy - 0.5, last = view.size - 0.5, pixel = min(first, last);
    float z = point_sample(depth, pixel * view.pixel_size).r;
    // A thin thing against the sky may miss the first pixel.
    for (int other = 3; other > 0 && z == 0.0; other--) {
        pixel = min(first + vec2(other & 1, other >> 1), last);
        z = point_sample(depth, pixel * view.pixel_size).r;
    }
    ViewRay ray = view_ray_to(pixel, z);
    float along_view = min(ray.along_view, HALF_MAX);
    out_guide = vec4(HAS_GTAO ? blurred_occlusion(along_view) : 1.0, along_view, NO_FACING, 0.0);
    out_light = vec4(0.0, 0.0, 0.0, 1.0);
    if (z == 0.0) return;

    vec3 n = decode_surface(vec4(0.0), point_sample(normal, pixel * view.pixel_size)).normal;
    Indirect indirect = look_up_probes(ray.position, n, -ray.direction, 1.0);
    out_guide.z = facing_of(n);
    out_light = vec4(min(indirect.bounce, HALF_MAX), indirect.sky);
}
