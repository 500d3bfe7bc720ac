#version 450
// Colours are premultiplied sRGB, and are blended as they are: that is how fonts are meant to look.
#include <common/output.glsl>

layout(set = 1, binding = 0) uniform sampler2D atlas;

layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 color;
layout(location = 2) in vec4 margins;

void main() {
    vec4 painted = any(lessThan(margins, vec4(0.0))) ? vec4(0.0) : color * textureLod(atlas, uv, 0.0);
    write_encoded(painted.rgb);
    out_color.a = painted.a;
}
