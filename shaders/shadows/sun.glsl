#ifndef SHADOWS_GLSL
#define SHADOWS_GLSL
// How much of the sun reaches a point: cascaded shadow maps, and the shadows of the ground and the clouds.
#extension GL_EXT_control_flow_attributes : require
#include <common/math.glsl>
#include <environment/clouds/lowest_sun.glsl>

layout(binding = 2) uniform Shadows {
    // All cascades share the light's axes. Each is a cube: its centre along them, and one over its side.
    vec4 cascades[4];
    // The view depth at which each cascade ends; unused ones repeat the last.
    vec4 ends;
    vec3 right;
    float size;
    vec3 down;
    float blend;
    vec3 to_sun;
    float cloud_base;
    // The terrain's least X and Z, and its width.
    vec3 ground_square;
    float cloud_thickness;
    // How far the clouds have drifted, and the width after which they repeat.
    vec3 cloud_square;
    float ground_datum;
} shadows;

layout(binding = 3) uniform sampler2DArrayShadow shadow_map;
// Over the ground's square: the height below which the ground hides the sun, how far off the crest that
// hides it is, and the ground's own height. Heights are from `ground_datum`.
layout(binding = 4) uniform sampler2D ground_shadow;

// How much of the sun gets through to each point of the clouds' base.
layout(binding = 17) uniform sampler2D cloud_shadow;

// The filter is a tent this many bilinear taps across. Zero turns the cascades off.
layout(constant_id = 2) const uint SHADOW_TAPS = 2u;
layout(constant_id = 3) const bool BLENDS_CASCADES = false;
layout(constant_id = 4) const bool HAS_GROUND_SHADOW = false;
layout(constant_id = 11) const bool HAS_CLOUD_SHADOW = false;

float shadow_tap(vec2 texel, float layer, float depth) {
    // No derivatives are taken: the map has one level, and callers may be in divergent flow.
    return textureGrad(shadow_map, vec4(texel / shadows.size, layer, depth), vec2(0.0), vec2(0.0));
}

// Percentage-closer filtering (PCF) with a tent that reaches SHADOW_TAPS texels each way. Each bilinear tap covers two
// texels a side (Castaño 2013, "Shadow Mapping Summary").
vec2 weighted_tap(vec2 texel, float layer, float depth, uint index) {
    vec2 corner = floor(texel - 0.5), f = texel - 0.5 - corner;
    vec2 first = vec2(index % max(SHADOW_TAPS, 1u), index / max(SHADOW_TAPS, 1u)) * 2.0 - float(SHADOW_TAPS - 1u);
    vec2 low = float(SHADOW_TAPS) - abs(first - f), high = float(SHADOW_TAPS) - abs(first + 1.0 - f), weight = low + high;
    return vec2(shadow_tap(corner + 0.5 + first + high / weight, layer, depth), 1.0) * (weight.x * weight.y);
}

float filter_shadow(vec2 texel, float layer, float depth) {
    if (SHADOW_TAPS == 1u) return shadow_tap(texel, layer, depth);
    // Of three by three, the corners and the middle come first. Where they agree, the rest would too.
    const uint STRIDE = SHADOW_TAPS == 3u ? 2u : 1u;
    vec2 sum = vec2(0.0);
    for (uint index = 0u; index < SHADOW_TAPS * SHADOW_TAPS; index += STRIDE) sum += weighted_tap(texel, layer, depth, index);
    if (STRIDE == 2u && sum.x > 0.0 && sum.x < 0.9999 * sum.y) {
        for (uint index = 1u; index < 9u; index += 2u) sum += weighted_tap(texel, layer, depth, index);
    }
    return sum.x / sum.y;
}

// Uv and depth.
vec3 in_cascade(vec3 position, float layer) {
    vec4 cube = layer < 1.5 ? (layer < 0.5 ? shadows.cascades[0] : shadows.cascades[1])
                            : (layer < 2.5 ? shadows.cascades[2] : shadows.cascades[3]);
    vec3 along_axes = vec3(dot(position, shadows.right), dot(position, shadows.down), dot(position, shadows.to_sun));
    return (along_axes - cube.xyz) * cube.w + 0.5;
}

float cascade_sunlight(vec3 position, vec3 normal, float layer) {
    // The normal offset: just enough that the filter's farthest texel of its own plane still lies behind it.
    vec3 tilt = vec3(dot(normal, shadows.right), dot(normal, shadows.down), dot(normal, shadows.to_sun));
    float lift = (float(SHADOW_TAPS) * (abs(tilt.x) + abs(tilt.y)) + 0.6) / shadows.size;
    vec3 p = in_cascade(position, layer) + tilt * lift;
    return filter_shadow(p.xy * shadows.size, layer, p.z + 2.0 / 65535.0);
}

// What the ground and the clouds let through.
float distant_sunlight(vec3 position) {
    float lit = 1.0;
    if (HAS_GROUND_SHADOW) {
        vec2 uv = (position.xz - shadows.ground_square.xy) / shadows.ground_square.z;
        vec3 shade = textureLod(ground_shadow, uv, 0.0).rgb;
        float penumbra = 0.06 + 0.014 * shade.y;
        // Footprints and coarse triangles dip below the true ground, and would fall into its shadow.
        float above = max(position.y - shadows.ground_datum, shade.z) + 0.07 - shade.x;
        lit *= uv == clamp(uv, 0.0, 1.0) ? smoothstep(-penumbra, penumbra, above) : 1.0;
    }
    if (HAS_CLOUD_SHADOW) {
        float below = shadows.cloud_base - position.y;
        vec2 at_base = position.xz + shadows.to_sun.xz * (below / max(shadows.to_sun.y, LOWEST_CLOUD_SUN));
        float through = textureLod(cloud_shadow, (at_base - shadows.cloud_square.xy) / shadows.cloud_square.z, 0.0).r;
        // Within the layer, less of it lies toward the sun.
        lit *= mix(through, 1.0, smoothstep(0.0, 0.3, -below / shadows.cloud_thickness));
    }
    return lit;
}

float sunlight_at(vec3 position, vec3 normal, float view_depth) {
    float lit = 1.0;
    if (SHADOW_TAPS > 0u && view_depth < shadows.ends.w) {
        float layer = dot(step(shadows.ends, vec4(view_depth)), vec4(1.0));
        float end = layer < 1.5 ? (layer < 0.5 ? shadows.ends.x : shadows.ends.y) : (layer < 2.5 ? shadows.ends.z : shadows.ends.w);
        float leaving = smoothstep(end * (1.0 - shadows.blend), end, view_depth);
        if (BLENDS_CASCADES) {
            // A loop, so that the shader holds one copy of the filter.
            bool blends = leaving > 0.0 && end != shadows.ends.w;
            [[dont_unroll]] for (uint next = 0u; next <= uint(blends); next++) {
                lit = mix(lit, cascade_sunlight(position, normal, layer + float(next)), next == 0u ? 1.0 : leaving);
            }
        } else {
            lit = cascade_sunlight(position, normal, layer);
        }
        if (end == shadows.ends.w) lit = mix(lit, 1.0, leaving);
    }
    return lit * distant_sunlight(position);
}

#endif
