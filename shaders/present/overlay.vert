#version 450

struct Corner {
    // From 0 at the top left of the picture to 1 at the bottom right.
    vec2 position;
    vec2 uv;
    // The least and the greatest position to draw at, each as two 16-bit shares.
    uvec2 clip;
    uint color;
    uint _pad;
};

layout(binding = 8) readonly buffer Corners { Corner corners[]; };

layout(location = 0) out vec2 uv;
layout(location = 1) out vec4 color;
// How far inside each edge of the clip rectangle.
layout(location = 2) out vec4 margins;

void main() {
    Corner corner = corners[gl_VertexIndex];
    uv = corner.uv;
    margins = vec4(corner.position - unpackUnorm2x16(corner.clip.x), unpackUnorm2x16(corner.clip.y) - corner.position);
    color = unpackUnorm4x8(corner.color);
    gl_Position = vec4(corner.position * 2.0 - 1.0, 0.0, 1.0);
}
