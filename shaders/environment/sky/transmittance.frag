#version 450
// The LUT of how much of the sun gets through the air to each height.
#include "atmosphere.glsl"

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_transmittance;

const int STEPS = 40;

void main() {
    vec2 entry = lut_entry(uv);
    float horizon = -sqrt(entry.x * (2.0 * atmosphere.radius + entry.x)) / (atmosphere.radius + entry.x);
    float sine = max(entry.y, horizon + 1e-4), reach = reach_of(entry.x, sine);
    vec3 depth = vec3(0.0);
    for (int step = 0; step < STEPS; step++) {
        float share = (float(step) + 0.5) / float(STEPS);
        depth += medium_at(height_along(entry.x, sine, reach * share * share)).extinction * (2.0 * share * reach / float(STEPS));
    }
    out_transmittance = vec4(exp(-depth) * smoothstep(-0.012, 0.004, entry.y - horizon), 1.0);
}
