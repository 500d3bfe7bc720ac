#version 450
// A round particle that fades toward its rim, and where it nears something solid.
#include <common/noise.glsl>
#include <common/point.glsl>
#include <translucency/oit/store.glsl>

layout(binding = 13) uniform sampler2D opaque_depth;

layout(location = 0) in vec4 shape;
layout(location = 1) in vec4 color;
layout(location = 2) flat in vec2 pattern;

void main() {
    float opacity = color.a * square(saturate(1.0 - dot(shape.xy, shape.xy)));
    if (opacity * (1.0 + abs(shape.w)) < 0.51 / 255.0) discard;
    float ragged = noise(shape.xy * 1.7 + pattern) + 0.5 * noise(NEXT_OCTAVE * shape.xy * 2.0 + pattern);
    opacity *= max(1.0 + shape.w * ragged, 0.0);
    ViewRay ray = view_ray_to(gl_FragCoord.xy, gl_FragCoord.z);
    opacity *= saturate((view_depth(point_sample(opaque_depth, gl_FragCoord.xy * view.pixel_size).r) - ray.along_view) / max(shape.z, 1e-6));
    store_fragment(color.rgb * (1.0 + 0.15 * shape.w * ragged), opacity, ray);
}
