#version 450
// Enlarges a level through a tent filter and lays it over the next larger one.

layout(binding = 8) uniform sampler2D source;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

// The share of each level that comes from the smaller ones. More makes a wider glow.
const float SPREAD = 0.68;

void main() {
    vec2 texel = 0.7 / vec2(textureSize(source, 0));
    vec3 sum = vec3(0.0);
    for (int corner = 0; corner < 4; corner++) {
        sum += textureLod(source, uv + texel * (vec2(corner & 1, corner >> 1) * 2.0 - 1.0), 0.0).rgb;
    }
    out_color = vec4(sum * 0.25, 1.0) * SPREAD;
}
