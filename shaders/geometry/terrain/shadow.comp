#version 450
// Finds, over each point of the ground, the height below which the ground itself hides the sun.
#include "ground.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 9, rgba16f) writeonly uniform image2D ground_shadow;
// For each tile, the highest ground that can shade it.
layout(binding = 10) readonly buffer Ceilings { float ceilings[]; };

layout(push_constant) uniform Sunlight {
    vec3 square;
    // That with which `ceilings` begins.
    uint first_tile_row;
    // The level direction toward the sun, and how much its ray rises for each metre along it.
    vec2 toward;
    float rise;
    uint first_row;
    // Heights are stored from here, since half floats are fine only near zero.
    float datum;
} sunlight;

const int TILES = 32;
const float CLEARANCE = 1.0;
const int STEPS = 72;
const float STRIDE_GROWTH = 0.075;

// The index of the last height along a side. Asked once: on a software driver it costs as much as a fetch.
float last;

vec2 grid_at(vec2 point) {
    return clamp((point - sunlight.square.xy) / sunlight.square.z, 0.0, 1.0) * last;
}

// As `ground_height`, in one gather.
float height_at(vec2 point) {
    vec2 grid = grid_at(point), corner = min(floor(grid), last - 1.0), f = grid - corner;
    vec4 heights = textureGather(ground_heights, (corner + 1.0) / (last + 1.0));
    vec2 row = mix(heights.wz, heights.xy, f.y);
    return mix(row.x, row.y, f.x);
}

// The height over `point` of the ray that grazes the ground this far toward the sun, and that distance.
vec2 graze(vec2 point, float reach) {
    return vec2(height_at(point + sunlight.toward * reach) - sunlight.rise * reach, reach);
}

float nearest_height(vec2 point) {
    return texelFetch(ground_heights, ivec2(grid_at(point) + 0.5), 0).r;
}

vec2 higher(vec2 one, vec2 other) {
    return other.x > one.x ? other : one;
}

void main() {
    last = float(textureSize(ground_heights, 0).x - 1);
    ivec2 texel = ivec2(gl_GlobalInvocationID.x, gl_GlobalInvocationID.y + sunlight.first_row);
    vec2 size = vec2(imageSize(ground_shadow));
    vec2 point = sunlight.square.xy + (vec2(texel) + 0.5) / size * sunlight.square.z;
    float first_stride = sunlight.square.z / size.x * 0.7, reach = first_stride;
    float ground = height_at(point);
    vec2 highest = graze(point, reach);
    ivec2 tile = texel / (int(size.x) / TILES);
    // Nothing farther off matters once the ray has risen above this.
    float ceiling = ceilings[(tile.y - int(sunlight.first_tile_row)) * TILES + tile.x];
    vec2 far = vec2(-1e9, reach);
    for (int step = 0; step < STEPS && reach < 1.42 * sunlight.square.z && max(far.x, ground - CLEARANCE) + sunlight.rise * reach < ceiling; step++) {
        reach += first_stride + STRIDE_GROWTH * reach;
        far = higher(far, vec2(nearest_height(point + sunlight.toward * reach) - sunlight.rise * reach, reach));
    }
    // The search was rough, and the crest lies between two of its steps.
    highest = higher(highest, graze(point, far.y));
    float stride = first_stride + STRIDE_GROWTH * highest.y;
    for (int halving = 0; halving < 3; halving++) {
        stride *= 0.5;
        highest = higher(highest, higher(graze(point, max(highest.y - stride, first_stride)), graze(point, highest.y + stride)));
    }
    imageStore(ground_shadow, texel, clamp(vec4(highest.x - sunlight.datum, highest.y, ground - sunlight.datum, 0.0), -6e4, 6e4));
}
