#ifndef IBL_GLSL
#define IBL_GLSL
// Image-based lighting (IBL): the light of the surroundings, with nothing in the way.
#include <environment/sky/clear.glsl>
#include "ibl/atlas.glsl"

layout(binding = 22) uniform IblData {
    vec3 uniform_color;
    float scale;
    // Of the atlas.
    vec2 texel_size;
} ibl;

// The sky-view LUT with its clouds.
layout(binding = 23) uniform sampler2D environment_map;
layout(binding = 33) uniform sampler2D ibl_atlas;

// Off where the surroundings are of one colour.
layout(constant_id = 8) const bool HAS_IBL_ATLAS = true;
layout(constant_id = 23) const bool BLENDS_IBL_LEVELS = true;

vec3 ibl_level(vec2 octahedral, float level) {
    vec3 tile = ibl_tile(level) / ibl.texel_size.y;
    return min(textureLod(ibl_atlas, (tile.xy + tile_place(octahedral, tile.z)) * ibl.texel_size, 0.0).rgb * ibl.scale, HALF_MAX);
}

// The cosine-weighted mean luminance round `normal`, which is the irradiance over pi.
vec3 diffuse_ibl(vec3 normal) {
    return HAS_IBL_ATLAS ? ibl_level(to_octahedral(normal), IRRADIANCE_LEVEL) : ibl.uniform_color;
}

// The mean luminance in a GGX lobe round `direction`.
vec3 specular_ibl(vec3 direction, float roughness) {
    if (!HAS_IBL_ATLAS) return ibl.uniform_color;
    vec2 octahedral = to_octahedral(direction);
    float level = roughness * ROUGHEST_LEVEL, lower = min(floor(level), ROUGHEST_LEVEL - 1.0);
    if (!BLENDS_IBL_LEVELS) return ibl_level(octahedral, round(level));
    return mix(ibl_level(octahedral, lower), ibl_level(octahedral, lower + 1.0), level - lower);
}

// The background as water mirrors it, which is sharpest at the horizon.
vec3 clouded_sky(vec3 direction) {
    return HAS_SKY ? textureLod(environment_map, sky_view_uv(direction), 0.0).rgb : sky.flat_color;
}

#endif
