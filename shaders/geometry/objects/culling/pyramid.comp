#version 450
// One level of the depth pyramid: the farthest of each 4 by 4 texels of the level before, or of the depth buffer.

layout(local_size_x = 16, local_size_y = 4) in;

layout(binding = 0) uniform sampler2D depth;
layout(binding = 1) buffer Pyramid { float pyramid[]; };

layout(push_constant) uniform Level {
    uvec2 source_size;
    uint source_start;
    uint start;
} level;

void main() {
    uvec2 texel = gl_GlobalInvocationID.xy, size = (level.source_size + 3u) >> 2;
    if (any(greaterThanEqual(texel, size))) return;
    float farthest = 1.0;
    bool is_first = level.start == 0u;
    for (uint index = 0u; is_first && index < 4u; index++) {
        vec4 four = textureGather(depth, vec2(texel * 4u + uvec2(index & 1u, index >> 1) * 2u + 1u) / vec2(level.source_size));
        farthest = min(farthest, min(min(four.x, four.y), min(four.z, four.w)));
    }
    for (uint index = 0u; !is_first && index < 16u; index++) {
        uvec2 at = min(texel * 4u + uvec2(index & 3u, index >> 2), level.source_size - 1u);
        farthest = min(farthest, pyramid[level.source_start + at.y * level.source_size.x + at.x]);
    }
    pyramid[level.start + texel.y * size.x + texel.x] = farthest;
}
