#ifndef FIELD_GLSL
#define FIELD_GLSL
// What all the stages of the terrain share.

layout(binding = 9) uniform Field {
    // Each material's colour, and one over the metres that its maps span.
    vec4 materials[4];
    vec4 roughnesses;
    // The least X and Z, and the width.
    vec3 square;
    // The wanted length on screen of a triangle's edge, as an angle.
    float edge_angle;
    vec3 sand_color;
    float sea_level;
    vec2 window_center;
    float window_width;
    // Along a side of the height field, and of the materials' maps.
    float samples;
    float map_texels;
} field;

layout(binding = 15) uniform sampler2D sand_map;

// What a patch has on it.
layout(constant_id = 0) const uint VARIANT = 3u;
const bool HAS_SAND = (VARIANT & 1u) != 0u;
const bool HAS_MATERIALS = (VARIANT & 2u) != 0u;

#endif
