#ifndef SPOT_SHADOWS_GLSL
#define SPOT_SHADOWS_GLSL

layout(binding = 28) uniform Spots { mat4 clip_from_world[4]; } spots;
layout(binding = 29) uniform sampler2DArrayShadow spot_map;

layout(constant_id = 16) const bool HAS_SPOT_SHADOWS = false;
layout(constant_id = 19) const bool SOFTENS_SPOT_SHADOWS = true;

// `shift` is in uv. What lies outside the map is lit.
float spot_tap(vec4 clip, float layer, vec2 shift) {
    vec3 p = clip.xyz / max(clip.w, 1e-6);
    float lit = textureGrad(spot_map, vec4(p.xy * 0.5 + 0.5 + shift, layer, p.z * 1.002), vec2(0.0), vec2(0.0));
    return max(abs(p.x), abs(p.y)) < 1.0 ? lit : 1.0;
}

// How much of a spot light, `range` away, reaches a surface.
float spot_light_at(float layer, vec3 position, vec3 normal, float range) {
    mat4 clip_from_world = spots.clip_from_world[int(layer)];
    float texel = 1.0 / float(textureSize(spot_map, 0).x);
    float focal_length = length(vec3(clip_from_world[0].x, clip_from_world[1].x, clip_from_world[2].x));
    vec4 clip = clip_from_world * vec4(position + normal * (5.0 * texel * range / focal_length), 1.0);
    if (!SOFTENS_SPOT_SHADOWS) return spot_tap(clip, layer, vec2(0.0));
    return 0.25 * (spot_tap(clip, layer, vec2(0.9, 0.4) * texel) + spot_tap(clip, layer, vec2(-0.4, 0.9) * texel)
                 + spot_tap(clip, layer, vec2(-0.9, -0.4) * texel) + spot_tap(clip, layer, vec2(0.4, -0.9) * texel));
}

#endif
