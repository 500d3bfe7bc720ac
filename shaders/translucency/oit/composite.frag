#version 450
// Hands the sorted translucent layer to the blender, which lays it over the opaque scene.

layout(binding = 8) uniform sampler2D translucency;

layout(location = 0) out vec4 out_color;

void main() {
    out_color = texelFetch(translucency, ivec2(gl_FragCoord.xy), 0);
    if (out_color.a == 0.0) discard;
}
