#ifndef LAYERS_GLSL
#define LAYERS_GLSL
// Reads what glTF's material extensions add to a surface.
#include <common/brdf.glsl>
#include "maps.glsl"

layout(set = 1, binding = 8) uniform sampler2D layer_map_0;
layout(set = 1, binding = 9) uniform sampler2D layer_map_1;
layout(set = 1, binding = 10) uniform sampler2D layer_map_2;
layout(set = 1, binding = 11) uniform sampler2D layer_map_3;

const int TRANSMISSION = 0, THICKNESS = 1, COAT = 2, COAT_ROUGHNESS = 3, COAT_NORMAL = 4, SHEEN_COLOR = 5,
          SHEEN_ROUGHNESS = 6, SPECULAR_COLOR = 7, SPECULAR = 8;

int slot_of(int use) {
    return LAYER_MAPS == 0u ? -1 : extended.layer_slots[use / 4][use % 4];
}

vec4 pick(mat4 texels, int use) {
    int slot = slot_of(use);
    return slot < 0 ? vec4(1.0) : slot < 2 ? (slot == 0 ? texels[0] : texels[1]) : (slot == 2 ? texels[2] : texels[3]);
}

// `normal` is the mesh's own.
Layers read_layers(vec3 normal) {
    mat4 texels = mat4(0.0);
    if (LAYER_MAPS > 0u) texels[0] = texture(layer_map_0, uv_of(FIRST_LAYER_MAP));
    if (LAYER_MAPS > 1u) texels[1] = texture(layer_map_1, uv_of(FIRST_LAYER_MAP + 1));
    if (LAYER_MAPS > 2u) texels[2] = texture(layer_map_2, uv_of(FIRST_LAYER_MAP + 2));
    if (LAYER_MAPS > 3u) texels[3] = texture(layer_map_3, uv_of(FIRST_LAYER_MAP + 3));
    if (HAS_COAT_NORMAL_MAP && slot_of(COAT_NORMAL) >= 0) {
        normal = apply_normal_map(normal, pick(texels, COAT_NORMAL).xyz, extended.coat_normal_scale, uv_of(FIRST_LAYER_MAP + slot_of(COAT_NORMAL)));
    }
    float specular = extended.specular * pick(texels, SPECULAR).a;
    vec3 tint = extended.specular_color * decoded(pick(texels, SPECULAR_COLOR)).rgb;
    return Layers(
        min(square((extended.ior - 1.0) / (extended.ior + 1.0)) * tint, 1.0) * specular,
        specular,
        HAS_CLEARCOAT ? extended.clearcoat * pick(texels, COAT).r : 0.0,
        max(extended.coat_roughness * pick(texels, COAT_ROUGHNESS).g, MIN_ROUGHNESS),
        gl_FrontFacing ? normal : -normal,
        HAS_SHEEN ? extended.sheen_color * decoded(pick(texels, SHEEN_COLOR)).rgb : vec3(0.0),
        max(extended.sheen_roughness * pick(texels, SHEEN_ROUGHNESS).a, 0.07),
        extended.transmission * pick(texels, TRANSMISSION).r,
        extended.thickness * pick(texels, THICKNESS).g * object_point_and_scale.w);
}

#endif
