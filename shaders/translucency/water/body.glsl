#ifndef BODY_GLSL
#define BODY_GLSL
// One body of water, and the shape of its surface: Gerstner waves where it is deep, surf where it shoals.
// After Finch, "Effective Water Simulation from Physical Models" (GPU Gems).
#include <common/math.glsl>
#include <common/noise.glsl>
#include <common/view.glsl>

const int WAVES = 8;

// After the shared ones, so that it is not the fourth uniform buffer; see docs/drivers.md.
layout(binding = 48) uniform Body {
    // Each wave's vector in radians a metre, its amplitude, and its phase now.
    vec4 waves[WAVES];
    // The least and the greatest X and Z.
    vec4 area;
    vec3 absorption;
    float level;
    vec3 color;
    float clarity;
    vec3 ground_square;
    float wave_height;
    vec2 direction;
    float ripples;
    float foam;
    // The grid's cell as a share of the whole, along each way.
    vec2 cell;
    float ground_datum;
    float _pad;
    vec3 bed_color;
} body;

// Blue is the terrain's height.
layout(binding = 9) uniform sampler2D seabed;

// Sideways motion for each metre of amplitude. At 1 the water moves in circles; more sharpens the crests.
const float CHOP = 1.5;

float depth_at(vec2 point) {
    vec2 uv = (point - body.ground_square.xy) / body.ground_square.z;
    if (uv != clamp(uv, 0.0, 1.0)) return 1e3;
    return body.level - body.ground_datum - textureLod(seabed, uv, 0.0).b;
}

// The share of the open sea's waves that is left at this depth.
float swell_share(float depth) {
    return mix(0.12, 1.0, smoothstep(0.0, 0.01 + 6.0 * body.wave_height, depth));
}

// Two slow noises that bend the waves and gather them into groups, which hides that there are only a few.
vec2 wave_groups(vec2 point) {
    float scale = length(body.waves[0].xy);
    return vec2(noise(point * scale * 0.06), noise(NEXT_OCTAVE * point * scale * 0.055 + 5.0));
}

// A wave's phase here, in turns from -0.5 to 0.5, and the factor on its amplitude.
vec2 wave_at(int index, vec2 point, vec2 groups) {
    vec2 mixed = vec2(dot(groups, vec2(cos(2.4 * float(index)), sin(2.4 * float(index)))), groups[index % 2] * (index % 4 < 2 ? 1.0 : -1.0));
    float phase = dot(body.waves[index].xy, point) + body.waves[index].w + mixed.x * (3.5 + float(index));
    return vec2(fract(phase * (0.5 / PI)) - 0.5, 1.0 + 0.8 * mixed.y);
}

// Waves that follow the depth's contours in to the shore, slowing as they go.
struct Surf {
    float height;
    // How the height changes with depth.
    float rise;
    // From 0 at a crest to 1 just before the next.
    float age;
};

Surf surf_at(vec2 point, float depth) {
    // The offset keeps a wave's back less steep than the beach, or it would leave puddles above the tide.
    float scaled = max(depth, 0.0) / (body.wave_height + 1e-3), root = sqrt(scaled + 0.55);
    if (scaled >= 6.0 && depth > 0.12) return Surf(0.0, 0.0, 0.5);
    float cycle = 1.7 * root - 0.45 + view.time / 6.4 + 0.45 * noise(point * 0.045) + 0.08 * noise(point * 0.3);
    float age = fract(cycle), angle = 2.0 * PI * age - PI, crest = 0.5 - 0.5 * quick_cos_sin(angle).x;
    float amplitude = 0.3 * body.wave_height * fade_out(1.5, 6.0, scaled);
    float rise = 1.5 * crest * crest * quick_cos_sin(angle).y * 1.7 * PI / (root * (body.wave_height + 1e-3));
    return Surf(amplitude * (crest * crest * crest - 0.25), amplitude * rise * smoothstep(0.0, 0.4, scaled), age);
}

#endif
