#version 450
// Sand in the G-buffer: wind ripples, grain, glints, and footprints that shadow themselves.
#include <common/gbuffer_out.glsl>
#include <common/noise.glsl>
#include <common/view.glsl>
#include <sky.glsl>
#include "field.glsl"

// The ground's slope along X and Z.
layout(binding = 12) uniform sampler2D ground_slopes;

layout(constant_id = 2) const uint PRINT_SHADOW_STEPS = 3u;

layout(location = 0) in vec2 point;

const vec2 WIND = vec2(0.94, 0.342);
const float RIPPLE_LENGTH = 0.19;

// One train of ripples: height from -1 to 1 in x, slope in yz. The lee side is the steeper.
vec3 ripple_train(float phase, vec2 phase_slope) {
    float angle = 2.0 * PI * fract(phase) - PI, sine = sin(angle), cosine = cos(angle);
    return vec3(sine * (1.0 - 0.45 * cosine), (cosine - 0.45 * (cosine * cosine - sine * sine)) * phase_slope);
}

// Two trains of slightly different length take turns, and ripples fork where one hands over to the other.
vec3 ripples(vec3 meander, vec2 dx, vec2 dy) {
    vec3 wobble = noise_with_slope(point * 1.9), turns = noise_with_slope(NEXT_OCTAVE * point * 0.55 + 7.0);
    float phase = dot(point, WIND) / RIPPLE_LENGTH + 2.6 * meander.x + 0.33 * wobble.x;
    vec2 phase_slope = WIND / RIPPLE_LENGTH + 2.6 * 0.31 * meander.yz + 0.33 * 1.9 * wobble.yz;
    vec2 direction = phase_slope * RIPPLE_LENGTH;
    vec3 train = mix(ripple_train(phase, direction), ripple_train(phase * 1.13 + 0.3 * turns.x, direction), smoothstep(-0.3, 0.3, turns.x));
    return train * fade_out(0.16, 0.5, length(vec2(dot(dx, phase_slope), dot(dy, phase_slope))));
}

// Marches toward the sun over the prints, and measures how far the ray dips below their rims.
float print_sunlight(float height, vec2 ground_slope) {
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

// A few grains in each patch of sand face so as to mirror the sun. Patches stay about a pixel and a half
// across, and a grain goes dark as the eye moves off its angle.
float glint(vec3 to_eye, vec2 dx, vec2 dy) {
    vec2 cell_size = exp2(ceil(log2(max(vec2(length(vec2(dx.x, dy.x)), length(vec2(dx.y, dy.y))), 1e-4))));
    vec2 cell = point / cell_size;
    uint bits = hash_cell(ivec2(floor(cell)));
    float facing = fract(unit_float(scramble(bits)) + dot(to_eye, vec3(2.3, 3.1, 1.7)));
    float sunward = 0.5 - 0.5 * dot(to_eye, sky.to_sun);
    return step(unit_float(bits), 0.004 + 0.016 * sunward * sunward) * square(saturate(1.0 - abs(facing - 0.5) * 4.0));
}

void main() {
    vec3 position = world_position(gl_FragCoord.xy * view.pixel_size, gl_FragCoord.z);
    vec2 dx = dFdx(point), dy = dFdy(point);
    float pixel_metres = sqrt(length(dx) * length(dy)), range = distance(position, view.eye);

    float samples = float(textureSize(ground_slopes, 0).x);
    vec2 ground_slope = textureLod(ground_slopes, point / field.ground_width * (1.0 - 1.0 / samples) + 0.5, 0.0).xy;
    vec4 print = print_at(point);
    float wet = fade_out(0.1, 0.45, position.y - sky.sea_level);

    // Sand slides down a steep lee face and the tide smooths the beach, so neither keeps ripples.
    vec3 meander = noise_with_slope(point * 0.31), drifts = noise_with_slope(point * vec2(0.07, 0.045) + 11.0);
    float rippled = fade_out(0.3, 0.55, -dot(ground_slope, WIND)) * (1.0 - wet) * (1.0 - print.w) * (0.8 + 0.35 * drifts.x);
    vec3 ripple = ripples(meander, dx, dy) * rippled;
    // Broader waves carry the texture on where the ripples are too fine to see.
    float swell_phase = dot(point, WIND) / 1.3 + 0.8 * meander.x + 2.5 * drifts.x;
    vec3 swell = ripple_train(swell_phase, WIND) * rippled * fade_out(0.15, 0.5, fwidth(swell_phase)) * smoothstep(4.0, 18.0, range);
    vec3 grain = noise_with_slope(NEXT_OCTAVE * point * 70.0) * fade_out(0.003, 0.012, pixel_metres);
    vec2 slope = ground_slope + print.yz + 0.15 * ripple.yz + 0.045 * swell.yz + 0.035 * grain.yz;

    Surface surface;
    surface.normal = normalize(vec3(-slope.x, 1.0, -slope.y));
    surface.albedo = field.color * (1.0 + drifts.x * vec3(0.04, 0.07, 0.11)) * (1.0 + 0.05 * ripple.x + 0.05 * grain.x);
    // Turned sand is darker, the more so the deeper.
    surface.albedo *= mix(vec3(1.0), vec3(0.8, 0.72, 0.66), saturate(-print.x * 30.0)) * mix(vec3(1.0), vec3(0.56, 0.54, 0.55), wet);
    surface.roughness = mix(0.72, 0.32, wet);
    surface.metallic = 0.0;
    surface.sunlight = print_sunlight(print.x, ground_slope);
    surface.emission = vec3(0.0);
    surface.unlit = false;

    // A glint is a tiny mirror, so that the lighting pass shadows it like everything else.
    vec3 to_eye = (view.eye - position) / range;
    float sparkle = glint(to_eye, dx, dy) * fade_out(8.0, 45.0, range) * (1.0 - wet) * step(0.05, dot(surface.normal, sky.to_sun));
    if (sparkle > 0.1) {
        surface.normal = safe_normalize(mix(surface.normal, safe_normalize(to_eye + sky.to_sun), 0.3 + 0.6 * sparkle));
        surface.roughness = 0.4;
        surface.albedo = mix(surface.albedo, vec3(0.95, 0.85, 0.7), sparkle);
    }
    write_gbuffer(surface);
}
