#ifndef SAND_SURFACE_GLSL
#define SAND_SURFACE_GLSL
// Sand: wind ripples, grain, glints, and footprints that shadow themselves.
#include <common/noise.glsl>
#include <common/surface.glsl>
#include <environment/sky/sky.glsl>
#include <geometry/terrain/spot.glsl>
#include "prints.glsl"

layout(constant_id = 2) const uint PRINT_SHADOW_STEPS = 3u;

const float RIPPLE_LENGTH = 0.2;

// One train of ripples: height from -1 to 1 in x, slope in yz. The lee side is the steeper.
vec3 ripple_train(float phase, vec2 phase_slope) {
    vec2 turn = cos_sin_of_turns(fract(phase) - 0.5);
    float cosine = turn.x, sine = turn.y;
    return vec3(sine * (1.0 - 0.45 * cosine), (cosine - 0.45 * (cosine * cosine - sine * sine)) * phase_slope);
}

// Two trains of slightly different length take turns, and ripples fork where one hands over to the other.
vec3 ripples(vec2 point, vec3 meander, vec2 dx, vec2 dy) {
    // Their length varies too little to bring them back from here.
    if (length(vec2(dot(dx, view.wind), dot(dy, view.wind))) > 0.55 * RIPPLE_LENGTH) return vec3(0.0);
    // Turns are long downwind and short across it, so a crest runs a few metres before it forks.
    vec2 along_wind = vec2(dot(point, view.wind), point.y * view.wind.x - point.x * view.wind.y);
    float turn = noise(along_wind * vec2(1.1, 1.5) + meander.yz * 0.3);
    vec3 wobble = noise_with_slope(point * 2.7);
    float phase = along_wind.x / RIPPLE_LENGTH + 2.4 * meander.x + 0.26 * wobble.x;
    vec2 phase_slope = view.wind / RIPPLE_LENGTH + 2.4 * 0.31 * meander.yz + 0.26 * 2.7 * wobble.yz;
    vec2 direction = phase_slope * RIPPLE_LENGTH;
    float second = smoothstep(-0.4, 0.4, turn);
    vec3 train = mix(ripple_train(phase, direction), ripple_train(phase * 1.17 + 0.25 * along_wind.y, direction), second);
    return train * fade_out(0.14, 0.42, length(vec2(dot(dx, phase_slope), dot(dy, phase_slope))));
}

// Marches toward the sun over the prints, and measures how far the ray dips below their rims.
float print_sunlight(vec2 point, float height, vec2 ground_slope) {
    float level = max(length(sky.to_sun.xz), 1e-3);
    vec2 toward = sky.to_sun.xz / level;
    float rise = max(sky.to_sun.y / level - dot(ground_slope, toward), 0.05);
    float stride = min(0.045 / rise, 0.16) / float(PRINT_SHADOW_STEPS), lit = 1.0;
    for (uint step = 1u; step <= PRINT_SHADOW_STEPS; step++) {
        float reach = stride * float(step);
        lit = min(lit, smoothstep(-0.006, 0.002, height + rise * reach - print_at(point + toward * reach).x));
    }
    return lit;
}

// Here and there a grain faces so as to mirror the sun. The sand is divided into cells a few pixels across
// with one such grain at most, which covers one pixel and goes dark as the eye moves off its angle.
float glint(vec2 point, vec3 to_eye, vec2 dx, vec2 dy) {
    // A power of two.
    vec2 cell_size = uintBitsToFloat(floatBitsToUint(max(abs(dx) + abs(dy), 1e-5) * 5.657) & 0x7f800000u);
    vec2 cell = floor(point / cell_size);
    uint bits = hash_cell(ivec2(cell));
    vec2 offset = (cell + 0.2 + 0.6 * vec2(uvec2(bits, bits >> 4) & 15u) / 15.0) * cell_size - point;
    vec2 in_pixels = vec2(offset.x * dy.y - offset.y * dy.x, dx.x * offset.y - dx.y * offset.x);
    float is_on_grain = step(max(abs(in_pixels.x), abs(in_pixels.y)), 0.55 * abs(dx.x * dy.y - dx.y * dy.x));
    float facing = fract(unit_float(scramble(bits)) + dot(to_eye, vec3(2.3, 3.1, 1.7)));
    float sunward = 0.5 - 0.5 * dot(to_eye, sky.to_sun);
    return is_on_grain * step(unit_float(bits), 0.07 + 0.3 * sunward * sunward) * saturate(1.0 - abs(facing - 0.5) * 3.0);
}

Surface sand_surface(Spot spot) {
    vec2 point = spot.position.xz, dx = spot.dx.xz, dy = spot.dy.xz, ground_slope = spot.slope;
    float pixel_metres = spot.pixel_metres, range = spot.range, wet = spot.wet;
    vec4 print = print_at(point);

    // Sand slides down a steep lee face and the tide smooths the beach, so neither keeps much of its ripples.
    vec3 meander = noise_with_slope(point * 0.31), drifts = noise_with_slope(point * vec2(0.07, 0.045) + 11.0);
    float slipping = smoothstep(0.3, 0.55, -dot(ground_slope, view.wind));
    float rippled = (1.0 - slipping) * (1.0 - 0.82 * wet) * (1.0 - print.w) * (0.8 + 0.35 * drifts.x);
    vec3 ripple = vec3(0.0), swell = vec3(0.0);
    if (rippled > 0.0) ripple = ripples(point, meander, dx, dy) * rippled;
    // Broader waves carry the texture on where the ripples are too fine to see.
    float swell_phase = dot(point, view.wind) / 1.3 + 0.8 * meander.x + 2.5 * drifts.x;
    if (range > 4.0 && rippled > 0.0) swell = ripple_train(swell_phase, view.wind) * rippled * fade_out(0.2, 0.65, abs(dot(dx, view.wind)) + abs(dot(dy, view.wind))) * smoothstep(4.0, 18.0, range);
    vec3 grain = faded_noise_with_slope(NEXT_OCTAVE * point * 70.0, fade_out(0.003, 0.012, pixel_metres));
    // A slip face is streaked instead, by tongues of sand that have run down it.
    vec2 across_wind = vec2(-view.wind.y, view.wind.x);
    // On the beach the same noise is finer, and pocks the wet sand.
    bool is_beach = spot.shore > 0.5;
    vec3 tongues = faded_noise_with_slope(is_beach ? point * 7.0 : vec2(dot(point, across_wind) * 1.7 + meander.x, dot(point, view.wind) * 0.16),
                                          is_beach ? 0.3 * wet * fade_out(0.02, 0.1, pixel_metres) : slipping * fade_out(0.1, 0.4, pixel_metres));
    // Each wave leaves a thin ridge where it turned back.
    float swash = fract(spot.position.y * 13.0 + 0.9 * meander.x + 0.12 * tongues.x);
    swash = fifth_power(swash) * fade_out(0.95, 1.0, swash) * smoothstep(0.9, 1.0, spot.shore) * (1.0 - spot.submerged) * fade_out(0.03, 0.12, pixel_metres);
    vec2 slope = ground_slope * (1.0 + 0.5 * swash) + print.yz + 0.07 * tongues.y * across_wind + 0.17 * ripple.yz + 0.03 * swell.yz + 0.035 * grain.yz;

    Surface surface;
    surface.normal = normalize(vec3(-slope.x, 1.0, -slope.y));
    surface.albedo = field.sand_color * (1.0 + drifts.x * vec3(0.04, 0.07, 0.11)) * (1.0 + 0.07 * ripple.x + 0.07 * grain.x + 0.06 * tongues.x - 0.3 * swash);
    // Turned sand is darker, the more so the deeper.
    surface.albedo *= mix(vec3(1.0), vec3(0.8, 0.72, 0.66), saturate(-print.x * 30.0)) * mix(vec3(1.0), vec3(0.5, 0.5, 0.5), wet * (1.0 - 0.8 * spot.submerged));
    // The sea washes the red out of it.
    surface.albedo *= mix(vec3(1.0), vec3(0.87, 1.17, 1.6), spot.shore);
    surface.roughness = mix(0.8, 0.5 + 0.1 * meander.x, wet * (1.0 - spot.submerged));
    surface.metallic = 0.0;
    surface.sunlight = 1.0;
    if (print != vec4(0.0)) surface.sunlight = print_sunlight(point, print.x, ground_slope);
    surface.emission = vec3(0.0);
    surface.unlit = false;
    surface.micro_occlusion = false;

    // A glint is a tiny mirror, so that the lighting pass shadows it like everything else.
    if (range >= 45.0 || wet >= 1.0) return surface;
    vec3 to_eye = direction_to_eye(spot.position);
    float sparkle = glint(point, to_eye, dx, dy) * fade_out(8.0, 45.0, range) * (1.0 - wet) * step(0.05, dot(surface.normal, sky.to_sun));
    if (sparkle > 0.05) {
        surface.normal = safe_normalize(mix(surface.normal, safe_normalize(to_eye + sky.to_sun), min(0.2 + sparkle, 1.0)));
        surface.roughness = mix(0.7, 0.36, sparkle);
    }
    return surface;
}

#endif
