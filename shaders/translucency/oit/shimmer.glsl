#ifndef SHIMMER_GLSL
#define SHIMMER_GLSL
// The look of things made of light. A smooth one is a shell: clear face on, and glowing at its rim, at its edges and
// along drifting veins. A rough one is a glow, which is thickest face on and has no outline.
#include <common/noise.glsl>
#include <common/view.glsl>

// How strongly the field shows here; about 1 on average. `gap` is the distance to what lies behind it.
float shimmer_strength(vec3 position, vec3 normal, float roughness, float gap) {
    float grazing = 1.0 - abs(dot(normal, direction_to_eye(position)));
    vec2 p = vec2(position.x * 0.8 + position.z * 0.6, position.y + 0.35 * (position.z - position.x)) * 0.45;
    vec3 swirl = noise_with_slope(p * 0.7 + vec2(0.0, -0.12 * view.time));
    float wave = noise(NEXT_OCTAVE * p * 0.8 + swirl.yz * 0.55 + vec2(0.1, -0.2) * view.time);
    float veins = square(square(1.0 - min(abs(wave) * 2.2, 1.0))) * smoothstep(-0.7, 0.7, swirl.x);
    float shell = 0.35 + 5.5 * square(grazing * grazing) + 1.3 * veins + 1.7 * square(square(veins)) + 0.9 * exp(-gap * 2.0) + 4.5 * exp(-gap * 14.0);
    float glow = square(square(1.0 - grazing)) * (1.9 + 0.9 * swirl.x) * saturate(gap * 2.0);
    return mix(shell, glow, square(roughness));
}

#endif
