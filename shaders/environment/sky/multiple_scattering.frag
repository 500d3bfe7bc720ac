#version 450
// The LUT of the light that has been scattered more than once, taken to be the same from all sides: the second
// order, times the geometric series of the share that each order hands on to the next.
#include "atmosphere.glsl"

layout(binding = 9) uniform sampler2D transmittance;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_luminance;

const int DIRECTIONS = 48;
const int STEPS = 14;

void main() {
    vec2 entry = lut_entry(uv);
    vec3 to_sun = vec3(sqrt(max(1.0 - square(entry.y), 0.0)), entry.y, 0.0), second = vec3(0.0), handed_on = vec3(0.0);
    for (int index = 0; index < DIRECTIONS; index++) {
        vec3 direction = spiral_direction(float(index), float(DIRECTIONS), -1.0), left = vec3(1.0);
        float reach = reach_of(entry.x, direction.y);
        for (int step = 0; step < STEPS; step++) {
            float share = (float(step) + 0.5) / float(STEPS), along = reach * share * share;
            float height = height_along(entry.x, direction.y, along);
            Medium medium = medium_at(height);
            vec3 kept = exp(-medium.extinction * (2.0 * share * reach / float(STEPS)));
            vec3 scattered = left * (1.0 - kept) * (medium.rayleigh + medium.mie) / medium.extinction;
            second += scattered * textureLod(transmittance, lut_uv(height, sine_along(entry.x, direction, along, to_sun)), 0.0).rgb;
            handed_on += scattered;
            left *= kept;
        }
    }
    out_luminance = vec4(second / (4.0 * PI * float(DIRECTIONS)) / (1.0 - handed_on / float(DIRECTIONS)), 1.0);
}
