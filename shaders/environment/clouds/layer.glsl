#ifndef CLOUD_LAYER_GLSL
#define CLOUD_LAYER_GLSL
// The clouds as the eye sees them, and how much of them lies in front of a surface.
#include <common/math.glsl>

layout(binding = 24) uniform sampler2D cloud_colors;
layout(binding = 25) uniform sampler2D cloud_spans;

layout(constant_id = 14) const bool HAS_CLOUDS = true;

// Premultiplied. Between its start and its end a cloud is taken to be even.
vec4 clouds_before(vec2 uv, float range) {
    if (!HAS_CLOUDS) return vec4(0.0);
    vec4 whole = textureLod(cloud_colors, uv, 0.0);
    if (range > 1e6 || whole.a == 0.0) return whole;
    vec3 span = textureLod(cloud_spans, uv, 0.0).xyz;
    float share = span.z < 1e-4 ? 0.0 : saturate((range / 1000.0 * span.z - span.x) / max(span.y - span.x, 1e-7));
    float opacity = share < 1.0 ? 1.0 - pow(max(1.0 - whole.a, 0.02), share) : whole.a;
    return whole * (opacity / max(whole.a, 1e-5));
}

#endif
