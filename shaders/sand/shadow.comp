#version 450
// Finds, over each point of the ground, the height below which the ground itself hides the sun.
#include "ground.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 9, rgba16f) writeonly uniform image2D ground_shadow;

layout(push_constant) uniform Sunlight {
    // The level direction toward the sun, and how much its ray rises for each metre along it.
    vec2 toward;
    float rise;
    float ground_width;
    float highest_ground;
    uint first_row;
} sunlight;

const int STEPS = 56;

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.x, gl_GlobalInvocationID.y + sunlight.first_row);
    vec2 size = vec2(imageSize(ground_shadow));
    vec2 point = ((vec2(texel) + 0.5) / size - 0.5) * sunlight.ground_width;
    float stride = sunlight.ground_width / size.x * 0.7, reach = 0.0;
    vec2 highest = vec2(-1e4, 0.0);
    float ground = ground_height(point, sunlight.ground_width);
    // Nothing farther off can reach the ray once the ray is above the highest ground.
    for (int step = 0; step < STEPS && (step == 0 || max(highest.x, ground - 1.0) + sunlight.rise * reach < sunlight.highest_ground); step++) {
        reach += stride;
        stride *= 1.04;
        float height = ground_height(point + sunlight.toward * reach, sunlight.ground_width) - sunlight.rise * reach;
        if (height > highest.x) highest = vec2(height, reach);
    }
    imageStore(ground_shadow, texel, vec4(highest, ground, 0.0));
}
