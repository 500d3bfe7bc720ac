#ifndef SHIMMER_GLSL
#define SHIMMER_GLSL
// The look of a force field: clear face on, and glowing at its rim, its edges and along drifting veins.
#include <common/noise.glsl>
#include <common/view.glsl>

// How strongly the field shows here; about 1 on average. `gap` is the distance to what lies behind it.
float shimmer_strength(vec3 position, vec3 normal, float gap) {
    float grazing = 1.0 - abs(dot(normal, normalize(view.eye - position)));
    vec2 p = vec2(position.x * 0.8 + position.z * 0.6, position.y + 0.35 * (position.z - position.x)) * 0.45;
    vec3 swirl = noise_with_slope(p * 0.7 + vec2(0.0, -0.12 * view.time));
    float wave = noise(NEXT_OCTAVE * p * 0.8 + swirl.yz * 0.55 + vec2(0.1, -0.2) * view.time);
    float veins = square(square(1.0 - min(abs(wave) * 2.2, 1.0))) * smoothstep(-0.7, 0.7, swirl.x);
    return 0.35 + 5.5 * square(grazing * grazing) + 2.2 * veins + 4.0 * exp(-gap * 3.0);
}

#endif
