#version 450
// Copies the opaque scene, so that water can read one copy while it is drawn into the other.

layout(binding = 8) uniform sampler2D color;
layout(binding = 9) uniform sampler2D depth;

layout(location = 0) out vec4 out_color;
layout(location = 1) out vec4 out_veil;

void main() {
    out_color = texelFetch(color, ivec2(gl_FragCoord.xy), 0);
    // Negative where there is no water.
    out_veil = vec4(-1.0);
    gl_FragDepth = texelFetch(depth, ivec2(gl_FragCoord.xy), 0).r;
}
