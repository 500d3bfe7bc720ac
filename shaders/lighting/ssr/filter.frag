#version 450
// Averages the rays of nearby pixels that lie on the same surface: the more, the rougher it is. Then blends that
// with the frames before, as far as the rays' variance can explain the difference.
#include <common/bilateral.glsl>
#include <common/point.glsl>
#include <common/surface.glsl>
#include <common/view.glsl>
#include "rays.glsl"

layout(binding = 8) uniform sampler2D depth;
layout(binding = 9) uniform sampler2D normal;
layout(binding = 10) uniform usampler2D rays;
layout(binding = 11) uniform usampler2D sharp_rays;
layout(binding = 12) uniform sampler2D history;

// The new frame's least share; 1 after a cut.
layout(push_constant) uniform Blend { float fresh; } blend;

layout(location = 0) out vec4 out_light;

// Whether the middle or a corner of the filter's square has a ray.
bool has_rays_near(vec2 texel, vec2 size) {
    bool has_any = point_sample(rays, (texel + 0.5) / size).w != 0u;
    for (int corner = 0; corner < 4 && !has_any; corner++) {
        has_any = point_sample(rays, (texel + 4.0 * vec2(corner & 1, corner >> 1) - 1.5) / size).w != 0u;
    }
    return has_any;
}

void main() {
    vec2 uv = gl_FragCoord.xy * view.pixel_size;
    Surface surface = decode_surface(vec4(0.0), point_sample(normal, uv));
    out_light = vec4(0.0);
    if (reflection_weight(surface.roughness) == 0.0) return;

    // In texels of the rays' image.
    float z = point_sample(depth, uv).r, along_view = view_depth(z), block = is_sharp(surface.roughness) ? 1.0 : 2.0;
    float sigma = max(90.0 * square(surface.roughness), block == 1.0 ? 0.2 : 0.45);
    vec2 size = ceil(view.size / block), center = floor(gl_FragCoord.xy) / block, middle = floor(center + 0.5);
    if (surface.roughness >= SHARP && !has_rays_near(middle, size)) return;
    int radius = sigma > 0.7 ? 2 : 1, side = 2 * radius + 1;
    vec4 sum = vec4(0.0), squares = vec4(0.0);
    float total = 0.0;
    for (int row = 0; row < side; row++) {
        for (int column = 0; column < side; column++) {
            vec2 texel = clamp(middle + vec2(column - radius, row - radius), vec2(0.0), size - 1.0);
            uvec4 ray;
            if (block == 1.0) ray = point_sample(sharp_rays, (texel + 0.5) / size);
            else ray = point_sample(rays, (texel + 0.5) / size);
            vec4 light = light_of(ray);
            vec2 offset = texel - center;
            float turn = max(1.0 - dot(surface.normal, normal_of(ray)), 0.0) / (0.01 + square(square(surface.roughness)));
            float weight = light.a == 0.0 ? 0.0 : exp(-0.5 * dot(offset, offset) / square(sigma) - turn) * bilateral_weight(along_view, uintBitsToFloat(ray.z));
            sum += light * weight;
            squares += light * light * weight;
            total += weight;
        }
    }
    if (total < 1e-6) return;
    out_light = sum / total;

    vec2 before = previous_uv(uv + view.jitter, z);
    vec4 past = textureLod(history, before, 0.0), spread = sqrt(max(squares / total - out_light * out_light, 0.0));
    // A reflection does not move with its surface. The error must stay within its blur.
    float fresh = max(blend.fresh, saturate(0.25 * length((before - uv) * view.size) / (sigma * block)));
    if (fresh < 1.0 && past.a > 0.99 * IS_TRACED && before == clamp(before, 0.0, 1.0)) {
        out_light = mix(clamp(past, out_light - spread, out_light + spread), out_light, fresh);
    }
}
