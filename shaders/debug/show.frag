#version 450
// Draws one of the frame's buffers in place of the picture.
#include <common/output.glsl>
#include <common/surface.glsl>
#include <common/view.glsl>
#include <shadows/sun.glsl>

layout(binding = 8) uniform sampler2D depth;
layout(binding = 9) uniform sampler2D source;

const uint ALBEDO = 0u, NORMAL = 1u, DEPTH = 2u, SHADOW = 3u, LAYERS = 4u, SAND = 5u;
layout(constant_id = 0) const uint SHOW = ALBEDO;

layout(location = 0) in vec2 uv;

// Black, then through blue, red and yellow to white at 1.
vec3 heat(float level) {
    return saturate(vec3(3.0 * level - 0.5, 3.0 * level - 1.5, level < 0.5 ? 1.0 - abs(5.0 * level - 1.0) : 4.0 * level - 3.0));
}

vec3 shown() {
    if (SHOW == SAND) return vec3(0.5 + textureLod(source, uv, 0.0).x * 10.0);
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    if (SHOW == LAYERS) return heat(sqrt(texelFetch(source, pixel, 0).r / 32.0));

    float z = texelFetch(depth, pixel, 0).r;
    if (z == 0.0) return vec3(0.0);
    if (SHOW == DEPTH) return vec3(1.0 - log2(view_depth(z) * 10.0) / log2(10000.0));
    vec4 texel = texelFetch(source, pixel, 0);
    if (SHOW == ALBEDO) return encode_srgb(decode_surface(texel, vec4(1.0)).albedo);
    vec3 normal = decode_surface(vec4(0.0), texel).normal;
    if (SHOW == NORMAL) return normal * 0.5 + 0.5;
    return vec3(sunlight_at(world_position(uv, z), normal, view_depth(z)));
}

void main() {
    write_encoded(shown());
}
