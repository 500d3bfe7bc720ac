#version 450
// Each patch is an instance of one control point. As vertices of one instance they would be tessellated
// together, and lavapipe garbles a batch of more than 65,536 vertices.

layout(location = 0) in vec2 in_corner;
layout(location = 1) in float in_side;
layout(location = 2) in uint in_coarser;

layout(location = 0) out vec3 corner_and_side;
layout(location = 1) out uint coarser;

void main() {
    corner_and_side = vec3(in_corner, in_side);
    coarser = in_coarser;
}
