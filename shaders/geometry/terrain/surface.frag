#version 450
// The terrain in the G-buffer: its materials, the look of the grass on them, and sand over both.
#include <common/gbuffer_out.glsl>
#include <geometry/grass/meadow.glsl>
#include <geometry/sand/surface.glsl>
#include "materials.glsl"

// The ground's slope along X and Z.
layout(binding = 11) uniform sampler2D ground_slopes;
layout(binding = 12) uniform sampler2D blend_map;

layout(constant_id = 3) const bool HAS_GRASS = false;
layout(constant_id = 5) const bool HAS_MICRO_OCCLUSION = false;

layout(location = 0) in vec2 point;

Spot this_spot(vec2 uv) {
    Spot spot;
    spot.position = world_position(gl_FragCoord.xy * view.pixel_size, gl_FragCoord.z);
    spot.position.xz = point;
    spot.slope = textureLod(ground_slopes, (uv - 0.5) * (1.0 - 1.0 / field.samples) + 0.5, 0.0).xy;
    vec2 dx = dFdx(point) * view.footprint, dy = dFdy(point) * view.footprint;
    spot.dx = vec3(dx.x, dot(dx, spot.slope), dx.y);
    spot.dy = vec3(dy.x, dot(dy, spot.slope), dy.y);
    spot.range = lod_distance(distance(spot.position, view.eye));
    spot.pixel_metres = sqrt(sqrt(dot(spot.dx, spot.dx) * dot(spot.dy, spot.dy)));
    float above_sea = spot.position.y - field.sea_level;
    above_sea += faded_noise(point * 0.6, abs(above_sea - 0.6) < 1.0 ? 0.04 : 0.0);
    spot.shore = fade_out(0.3, 1.5, above_sea);
    spot.wet = fade_out(0.15, 0.24, above_sea);
    spot.submerged = fade_out(-0.3, -0.02, above_sea);
    return spot;
}

Surface blend(Surface one, Surface other, float share) {
    return Surface(mix(one.albedo, other.albedo, share), safe_normalize(mix(one.normal, other.normal, share)),
                   mix(one.roughness, other.roughness, share), 0.0, mix(one.sunlight, other.sunlight, share), vec3(0.0), false,
                   share > 0.5 ? other.micro_occlusion : one.micro_occlusion);
}

// From this on, grass leaves nothing of the ground but its colour.
const float FULL_GROWTH = 0.62;

// Near the eye this is the shade between the blades; farther off it must pass for the blades themselves.
Surface under_grass(Surface ground, Spot spot, float growth) {
    float tufts = faded_noise(point * 3.3, fade_out(0.1, 0.4, spot.pixel_metres)) + faded_noise(NEXT_OCTAVE * point * 0.6, fade_out(0.3, 1.2, spot.pixel_metres));
    float as_blades = smoothstep(0.05, 0.6, distance(spot.position, view.detail_eye) / meadow.range), cover = smoothstep(0.05, 0.5, growth + min(growth, 0.06) * tufts);
    vec3 color = grass_color(point) * (0.6 + 0.4 * as_blades) * (1.0 + 0.22 * tufts);
    if (as_blades > 0.0) {
        float drift = flower_drift(point);
        color = mix(color, flower_color(drift), 0.2 * meadow.flowers * as_blades * smoothstep(0.2, 0.8, abs(drift) + 0.2 * tufts));
    }
    Surface grass = Surface(mix(ground.albedo, color, 0.55 + 0.35 * as_blades), grass_normal(spot.slope), 1.0, 0.0, 0.35 + 0.5 * as_blades, vec3(0.0), false, true);
    return blend(ground, grass, cover);
}

void main() {
    vec2 uv = (point - field.square.xy) / field.square.z;
    Spot spot = this_spot(uv);
    float sand = float(HAS_SAND);
    if (HAS_SAND && HAS_MATERIALS) {
        sand = textureLod(sand_map, uv, 0.0).r;
        if (abs(sand - 0.5) < 0.46) sand += 0.16 * (faded_noise(point * 3.1, fade_out(0.1, 0.4, spot.pixel_metres)) + noise(NEXT_OCTAVE * point * 0.4));
        sand = smoothstep(0.36, 0.64, sand);
    }
    float growth = 0.0;
    if (HAS_GRASS && HAS_MATERIALS && spot.submerged < 1.0) growth = textureLod(grass_map, uv, 0.0).r;
    Surface surface = Surface(vec3(0.0), vec3(0.0), 0.0, 0.0, 0.0, vec3(0.0), false, false);
    if (HAS_MATERIALS && sand < 1.0) surface = material_surface(spot, textureLod(blend_map, uv, 0.0).rgb, growth < FULL_GROWTH);
    if (HAS_SAND && sand > 0.0) surface = HAS_MATERIALS ? blend(surface, sand_surface(spot), sand) : sand_surface(spot);
    if (growth > 0.0) surface = under_grass(surface, spot, growth);
    if (HAS_MICRO_OCCLUSION) surface.micro_occlusion = true;
    write_gbuffer(surface);
}
