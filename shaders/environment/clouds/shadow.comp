#version 450
// Finds how much of the sun gets through to some rows of the clouds' base. It repeats as they do and drifts
// with them, so it changes only when the sun moves.
#include <environment/sky/sky.glsl>
#include "field.glsl"
#include "lowest_sun.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 12, rgba8) writeonly uniform image2D cloud_shadow;

layout(push_constant) uniform Rows {
    uint first;
} rows;

const int STEPS = 40;
// What is scattered on through even a thick cloud.
const float LEAST_SUN = 0.12;

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.x, gl_GlobalInvocationID.y + rows.first);
    vec3 start = vec3((vec2(texel) + 0.5) / vec2(imageSize(cloud_shadow)) * layer.period, 0.0).xzy;
    vec3 toward = normalize(vec3(sky.to_sun.x, max(sky.to_sun.y, LOWEST_CLOUD_SUN), sky.to_sun.z));
    float t = 0.04 / toward.y, depth = 0.0;
    for (int step = 0; step < STEPS && t * toward.y < 1.0 && depth < 4.0; step++) {
        float gap = heap_distance(start + toward * t), stride = max(gap, 0.05);
        depth += mean_density(gap, 0.04) * 0.05 * EXTINCTION * 0.4;
        t += stride;
    }
    imageStore(cloud_shadow, texel, vec4(mix(LEAST_SUN, 1.0, exp(-depth))));
}
