#version 450
// Each patch is one control point, which only says which patch it is.

layout(location = 0) out uint patch_index;

void main() {
    patch_index = uint(gl_VertexIndex);
}
