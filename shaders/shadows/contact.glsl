#ifndef CONTACT_SHADOWS_GLSL
#define CONTACT_SHADOWS_GLSL
// Contact shadows: a short march across the depth buffer toward the sun finds what a shadow map's bias and filter miss.
#include <common/math.glsl>
#include <common/noise.glsl>
#include <common/point.glsl>
#include <common/view.glsl>

layout(binding = 8) uniform sampler2D depth;

// Zero turns them off.
layout(constant_id = 26) const uint CONTACT_STEPS = 0u;

// The ray's length, in pixels at its own depth.
const float CONTACT_REACH = 9.0;

float contact_shadow(ViewRay ray, vec3 normal, vec3 to_sun) {
    if (CONTACT_STEPS == 0u) return 1.0;
    float width = pixel_width(ray.along_view), reach = CONTACT_REACH * width, shade = 0.0;
    float jitter = view.jitter == vec2(0.0) ? 0.5 : interleaved_gradient_noise(ray.pixel, view.noise_frame);
    vec4 start = view.clip_from_world * vec4(ray.position + normal * (0.5 * width), 1.0), stride = view.clip_from_world * vec4(to_sun * reach, 0.0);
    for (uint step = 0u; step < CONTACT_STEPS; step++) {
        float along = (float(step) + 0.25 + 0.75 * jitter) / float(CONTACT_STEPS);
        vec4 clip = start + stride * along;
        vec3 point = clip.xyz / max(clip.w, 1e-6);
        vec2 pixel = clamp(floor((point.xy * 0.5 + 0.5) * view.size), vec2(0.0), view.size - 1.0);
        float z = point_sample(depth, (pixel + 0.5) * view.pixel_size).r, behind = view_depth(point.z) - view_depth(z);
        if (behind > 0.0 && behind < 1.5 * reach) {
            // The surface itself is no occluder, however steeply it is seen or its normal is bent.
            vec3 offset = world_position((pixel + 0.5) * view.pixel_size, z) - ray.position;
            if (dot(offset, normal) > 0.3 * width + 0.2 * along * reach) shade = max(shade, saturate(3.0 - 2.5 * along));
        }
    }
    return 1.0 - shade;
}

#endif
