#version 450
// Marches one ray for every other block of pixels.
#include <common/noise.glsl>
#include "checker.glsl"
#include "march.glsl"

layout(binding = 12) uniform sampler2D depth;

// Pixels along a block's side.
layout(constant_id = 3) const uint BLOCK = 2u;

layout(location = 0) out vec4 out_color;
// Where the cloud starts and ends in kilometres, and 1; all times its opacity, so that they can be filtered.
layout(location = 1) out vec4 out_span;

void main() {
    vec2 block = 1.0 / vec2(checker.size), uv = vec2(2.0 * floor(gl_FragCoord.x) + float(row_parity(int(gl_FragCoord.y))) + 0.5, gl_FragCoord.y) * block;
    // As far as any pixel of the block can see, or the middle of a block that will be blended with this one.
    float z = 1.0;
    // In a large block every other pixel will do.
    const uint TAPS = BLOCK > 3u ? BLOCK / 2u : BLOCK;
    for (uint index = 0u; index < TAPS * TAPS; index++) {
        z = min(z, textureLod(depth, uv + block * ((vec2(index % TAPS, index / TAPS) + 0.5) / float(TAPS) - 0.5), 0.0).r);
    }
    for (int corner = 0; corner < 4; corner++) {
        z = min(z, textureLod(depth, uv + block * (vec2(corner & 1, corner >> 1) * 2.0 - 1.0), 0.0).r);
    }
    vec3 ray = view_ray(uv + view.jitter);
    Cloud cloud = march_clouds(layer.eye + ray_offset(uv + view.jitter) / layer.thickness, ray_origin(uv).y, normalize(ray), view_depth(z) * length(ray), interleaved_gradient_noise(uv / block, floor(layer.noise_frame / 2.0)));
    out_color = min(cloud.color, HALF_MAX * cloud.color.a);
    out_span = vec4(min(cloud.span / 1000.0, HALF_MAX), 1.0, 0.0) * cloud.color.a;
}
