#ifndef GROUND_MATERIALS_GLSL
#define GROUND_MATERIALS_GLSL
// The four materials. Only those that a pixel has are sampled, and mostly that is one.
//
// Against tiling, the ground is cut along the contours of a noise into bands, each of which turns and shifts
// the maps its own way, and neighbouring bands are cross-faded.
#include <common/noise.glsl>
#include <common/surface.glsl>
#include <common/texture.glsl>
#include "field.glsl"
#include "spot.glsl"

// A layer for each material: its colour, with roughness in alpha; and its normals.
layout(binding = 13) uniform sampler2DArray material_colors;
layout(binding = 14) uniform sampler2DArray material_normals;

// Off, bands meet at an edge, which costs half as much and which a rough texture all but hides.
layout(constant_id = 4) const bool BLENDS_BANDS = true;
layout(constant_id = 9) const bool IS_ANISOTROPIC = false;

struct Paint {
    vec4 color_and_roughness;
    // What to add to the ground's normal.
    vec3 bend;
};

Paint blend(Paint one, Paint other, float share) {
    return Paint(mix(one.color_and_roughness, other.color_and_roughness, share), mix(one.bend, other.bend, share));
}

vec4 sample_map(sampler2DArray map, vec3 place, vec2 dx, vec2 dy, float lod) {
    return IS_ANISOTROPIC ? textureGrad(map, place, dx, dy) : textureLod(map, place, lod);
}

Paint sample_band(Spot spot, float layer, float scale, float band, bool has_relief) {
    vec4 random = unpackUnorm4x8(hash_cell(ivec2(band, layer)));
    vec2 turn = normalize(random.xy - 0.5), steepness = abs(spot.slope);
    vec3 across = vec3(turn.x, 0.0, turn.y), down = vec3(-turn.y, 0.0, turn.x);
    // On a cliff the maps hang from the side instead. Each band decides for itself, so that change is faded too.
    if (max(steepness.x, steepness.y) > 0.85 + 0.35 * random.z) {
        across = steepness.x * (0.5 + random.w) > steepness.y ? vec3(0.0, 0.0, 1.0) : vec3(1.0, 0.0, 0.0);
        down = vec3(0.0, -1.0, 0.0);
    }
    mat2x3 to_uv = mat2x3(across * scale, down * scale);
    vec3 place = vec3(spot.position * to_uv + random.zw, layer);
    vec2 dx = spot.dx * to_uv, dy = spot.dy * to_uv;
    // Without anisotropic filtering, the mean footprint keeps a grazing view sharp at the price of a little noise.
    float lod = 0.25 * quick_log2(dot(dx, dx) * dot(dy, dy) * square(square(field.map_texels)));
    // From afar the normals average out.
    float relief = has_relief ? fade_out(0.07, 0.14, spot.pixel_metres * scale) : 0.0;
    vec2 bent = vec2(0.0);
    if (relief > 0.0) bent = (sample_map(material_normals, place, dx, dy, lod).xy * 2.0 - 1.0) * relief;
    return Paint(decoded(sample_map(material_colors, place, dx, dy, lod)), across * bent.x - down * bent.y);
}

Paint sample_material(Spot spot, float layer, vec4 material, bool has_relief) {
    float bands = 3.0 * noise(NEXT_OCTAVE * (spot.position.xz + 0.7 * spot.position.y) * material.w * 0.17) + 8.0;
    float nearest = round(bands), other_share = smoothstep(0.25, 0.75, abs(bands - nearest));
    Paint paint = sample_band(spot, layer, material.w, nearest, has_relief);
    if (BLENDS_BANDS && other_share > 0.0) paint = blend(paint, sample_band(spot, layer, material.w, nearest + sign(bands - nearest), has_relief), other_share);
    paint.color_and_roughness.rgb *= material.rgb;
    return paint;
}

// `blend_map` holds the shares of the last three materials.
Surface material_surface(Spot spot, vec3 blend_map, bool has_relief) {
    vec2 point = spot.position.xz;
    vec4 shares = vec4(max(1.0 - dot(blend_map, vec3(1.0)), 0.0), blend_map);
    bool is_pure = max(max(shares.x, shares.y), max(shares.z, shares.w)) > 0.99;
    // Where two meet they do so in ragged patches, not in a smear.
    float fine = faded_noise(point * 2.9, is_pure ? 0.0 : fade_out(0.15, 0.5, spot.pixel_metres)), broad = noise(NEXT_OCTAVE * point * 0.37);
    shares *= 1.0 + 0.45 * (fine * vec4(1.0, -1.0, 1.0, -1.0) + broad * vec4(1.0, -1.0, -1.0, 1.0));
    shares = max(shares - 0.3 * max(max(shares.x, shares.y), max(shares.z, shares.w)), 0.0);

    Paint paint = Paint(vec4(0.0), vec3(0.0));
    float total = 0.0;
    int left = 4;
    do {
        float share = max(max(shares.x, shares.y), max(shares.z, shares.w));
        vec4 which = share == shares.x ? vec4(1, 0, 0, 0) : share == shares.y ? vec4(0, 1, 0, 0)
                   : share == shares.z ? vec4(0, 0, 1, 0) : vec4(0, 0, 0, 1);
        vec4 material = mat4(field.materials[0], field.materials[1], field.materials[2], field.materials[3]) * which;
        Paint next = sample_material(spot, dot(which, vec4(0.0, 1.0, 2.0, 3.0)), material, has_relief);
        next.color_and_roughness.a *= dot(field.roughnesses, which);
        total += share;
        paint = blend(paint, next, share / max(total, 1e-6));
        shares *= 1.0 - which;
    } while (--left > 0 && shares != vec4(0.0));

    vec3 normal = normalize(vec3(-spot.slope.x, 1.0, -spot.slope.y));
    // From afar the maps average out, and this carries the texture on.
    float mottle = 1.0 + 0.1 * broad + 0.1 * noise(vec2(point.x + 0.6 * point.y, spot.position.y * 9.0 + point.y) * 0.11);
    vec3 albedo = paint.color_and_roughness.rgb * mottle * (1.0 - 0.5 * spot.wet);
    float roughness = paint.color_and_roughness.a * (1.0 - 0.6 * spot.wet * (1.0 - spot.submerged));
    return Surface(saturate(albedo), safe_normalize(normal * sqrt(saturate(1.0 - dot(paint.bend, paint.bend))) + paint.bend), roughness, 0.0, 1.0, vec3(0.0), false, false);
}

#endif
