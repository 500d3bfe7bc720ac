#ifndef LAMP_SHADOWS_GLSL
#define LAMP_SHADOWS_GLSL
// The shadows of point and spot lights. A light's `shadow` is its first layer, and a half more if it has a cube.

layout(binding = 28) uniform LampData { mat4 clip_from_world[192]; } lamp_views;
layout(binding = 29) uniform sampler2DArrayShadow lamp_map;

layout(constant_id = 16) const bool HAS_LAMP_SHADOWS = false;
layout(constant_id = 19) const bool SOFTENS_LAMP_SHADOWS = true;

bool has_cube(float shadow) {
    return fract(shadow) > 0.25;
}

float lamp_layer(float shadow, vec3 from_light) {
    vec3 extent = abs(from_light);
    float face = extent.x >= max(extent.y, extent.z) ? float(from_light.x < 0.0)
               : extent.y >= extent.z ? 2.0 + float(from_light.y < 0.0) : 4.0 + float(from_light.z < 0.0);
    return floor(shadow) + (has_cube(shadow) ? face : 0.0);
}

// `shift` is in uv. What lies outside the map is lit.
float lamp_tap(vec4 clip, float layer, vec2 shift) {
    vec3 p = clip.xyz / max(clip.w, 1e-6);
    float lit = textureGrad(lamp_map, vec4(p.xy * 0.5 + 0.5 + shift, layer, p.z * 1.002), vec2(0.0), vec2(0.0));
    return max(abs(p.x), abs(p.y)) < 1.0 ? lit : 1.0;
}

// How much of a light reaches a surface that lies `from_light` away from it.
float lamp_light_at(float shadow, vec3 position, vec3 normal, vec3 from_light) {
    float texel = 1.0 / float(textureSize(lamp_map, 0).x), layer = lamp_layer(shadow, from_light);
    mat4 clip_from_world = lamp_views.clip_from_world[int(layer)];
    float focal_length = length(vec3(clip_from_world[0].x, clip_from_world[1].x, clip_from_world[2].x));
    vec4 clip = clip_from_world * vec4(position, 1.0);
    clip += clip_from_world * vec4(normal * (5.0 * texel * clip.w / focal_length), 0.0);
    if (!SOFTENS_LAMP_SHADOWS) return lamp_tap(clip, layer, vec2(0.0));
    return 0.25 * (lamp_tap(clip, layer, vec2(0.9, 0.4) * texel) + lamp_tap(clip, layer, vec2(-0.4, 0.9) * texel)
                 + lamp_tap(clip, layer, vec2(-0.9, -0.4) * texel) + lamp_tap(clip, layer, vec2(0.4, -0.9) * texel));
}

#endif
