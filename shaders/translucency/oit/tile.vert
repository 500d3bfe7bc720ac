#version 450
// Two triangles for each tile, which have no area unless it is marked.
#include "band.glsl"

layout(binding = 9) readonly buffer Marks { uint marks[]; };

void main() {
    uint tile = uint(gl_VertexIndex) / 6u, corner = marks[tile] == 0u ? 0u : 0xda4u >> uint(gl_VertexIndex) % 6u * 2u;
    vec2 pixel = vec2(tile_corner(tile) + uvec2(corner >> 1 & 1u, corner & 1u) * tile_size());
    // Here the band is the whole picture.
    gl_Position = vec4(min(pixel / vec2(band.high), 1.0) * 2.0 - 1.0, 0.0, 1.0);
}
