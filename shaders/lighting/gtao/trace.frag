#version 450
// Ground-truth ambient occlusion (GTAO) at half size, after Jimenez et al. 2016, "Practical Real-Time Strategies for
// Accurate Indirect Occlusion": in a few slices through the view ray, find both horizons and integrate the cosine between.
#include <common/noise.glsl>
#include <common/point.glsl>
#include <common/surface.glsl>
#include <common/view.glsl>

layout(binding = 8) uniform sampler2D depth;
layout(binding = 9) uniform sampler2D normal;

layout(constant_id = 0) const uint STEPS = 3u;

layout(push_constant) uniform Occluders {
    // Nothing more metres off occludes.
    float reach;
} occluders;

// The unoccluded share, and the depth that it holds for.
layout(location = 0) out vec2 out_occlusion;

const int SLICES = 2;
// The reach is kept between these shares of the view's depth.
const vec2 REACH_SHARES = vec2(0.025, 0.2);

vec3 offset_at(vec2 pixel) {
    pixel = clamp(floor(pixel), vec2(0.0), view.size - 1.0);
    vec2 uv = (pixel + 0.5) * view.pixel_size;
    vec3 along_ray = view_ray(uv) * min(view_depth(point_sample(depth, uv).r), 1e6);
    return IS_ORTHOGRAPHIC ? along_ray + ray_offset(uv) : along_ray;
}

float quick_acos(float x) {
    float from_pole = (1.5707963 - 0.156583 * abs(x)) * sqrt(max(1.0 - abs(x), 0.0));
    return x >= 0.0 ? from_pole : PI - from_pole;
}

void main() {
    vec2 pixel = min(floor(gl_FragCoord.xy) * 2.0, view.size - 1.0) + 0.5;
    vec3 center = offset_at(pixel), to_eye = IS_ORTHOGRAPHIC ? -view.forward : -normalize(center);
    float along_view = dot(center, view.forward);
    out_occlusion = vec2(1.0, HALF_MAX);
    if (along_view > HALF_MAX) return;

    vec3 n = decode_surface(vec4(0.0), point_sample(normal, pixel * view.pixel_size)).normal;
    float reach = clamp(occluders.reach, REACH_SHARES.x * lod_distance(along_view), REACH_SHARES.y * lod_distance(along_view));
    float reach_pixels = reach / pixel_width(along_view), random = interleaved_gradient_noise(gl_FragCoord.xy, view.noise_frame);
    // The steps' noise runs across the slices', or the two would line up in streaks.
    float stagger = interleaved_gradient_noise(gl_FragCoord.yx, 0.0) + 0.375 * view.noise_frame;
    float visible = 0.0, whole = 0.0;
    for (int slice = 0; slice < SLICES; slice++) {
        float angle = (float(slice) + random) * PI / float(SLICES);
        vec2 across = vec2(cos(angle), sin(angle));
        vec3 side = normalize(view.right) * across.x + normalize(view.down) * across.y;
        side = normalize(side - to_eye * dot(side, to_eye));
        // The normal within the slice, as its cosine and sine from the eye, times its length there.
        vec2 tilt = vec2(max(dot(n, to_eye), 0.05), dot(n, side)), lowest = vec2(-1.0, 1.0) * normalize(tilt).y;
        vec2 horizons = lowest;
        for (uint step = 0u; step < STEPS; step++) {
            vec2 stride = across * (1.5 + reach_pixels * square((float(step) + fract(stagger + 0.5 * float(slice))) / float(STEPS)));
            vec3 ahead = offset_at(pixel + stride) - center, behind = offset_at(pixel - stride) - center;
            vec2 ranges = max(vec2(length(ahead), length(behind)), 1e-6);
            vec2 cosines = vec2(dot(ahead, to_eye), dot(behind, to_eye)) / ranges;
            // At the picture's edge a sample can be clamped onto the pixel itself.
            vec2 is_itself = vec2(lessThan(ranges, vec2(0.5 * pixel_width(along_view))));
            horizons = max(horizons, mix(cosines, lowest, max(smoothstep(0.6 * reach, reach, ranges), is_itself)));
        }
        vec4 cosines = clamp(vec4(horizons, lowest), -1.0, 1.0), sines = sqrt(1.0 - cosines * cosines);
        vec4 angles = vec4(quick_acos(cosines.x), quick_acos(cosines.y), quick_acos(cosines.z), quick_acos(cosines.w));
        vec4 arcs = tilt.x * sines * sines + tilt.y * vec4(1.0, -1.0, 1.0, -1.0) * (angles - sines * cosines);
        visible += arcs.x + arcs.y;
        whole += arcs.z + arcs.w;
    }
    out_occlusion = vec2(saturate(visible / max(whole, 1e-4)), along_view);
}
