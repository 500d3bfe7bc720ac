#version 450
// Temporal anti-aliasing (TAA), after Karis 2014, "High Quality Temporal Supersampling": reprojects the history along
// each pixel's motion vector, clamps it to the variance of the neighbourhood, and blends a little of the new frame in.
#include "motion.glsl"

layout(binding = 13) uniform sampler2D color;
// Alpha is 1 on and just around whatever was moving.
layout(binding = 14) uniform sampler2D history;

layout(push_constant) uniform Blend {
    // The new frame's least share; 1 after a cut.
    float fresh;
    // 1 if time has passed since the last frame, and 0 in a still.
    float is_live;
} blend;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

// Highlights are blended as if dimmer, or one bright sample would outweigh all the others and flicker.
const float SQUEEZE = 0.25;

// Squeezed luma, and two chroma differences.
vec3 pack(vec3 rgb) {
    vec3 ycc = rgb * mat3(0.25, 0.5, 0.25, 0.5, 0.0, -0.5, -0.25, 0.5, -0.25);
    return ycc / (1.0 + SQUEEZE * ycc.x);
}

vec3 unpack(vec3 ycc) {
    ycc /= max(1.0 - SQUEEZE * ycc.x, 1e-4);
    return clamp(vec3(ycc.x + ycc.y - ycc.z, ycc.x + ycc.z, ycc.x - ycc.y - ycc.z), 0.0, HALF_MAX);
}

void main() {
    vec2 uvs[4] = outward_uvs(view.pixel_size);
    vec4 outward[4];
    for (int index = 0; index < 4; index++) outward[index] = vec4(pack(min(point_sample(color, uvs[index]).rgb, HALF_MAX)), 0.0);
    vec4 values[9] = neighbourhood(outward);
    vec3 current = values[0].xyz, mean = vec3(0.0), mean_square = vec3(0.0), low = current, high = current;
    for (int index = 0; index < 9; index++) {
        vec3 value = values[index].xyz;
        mean += value;
        mean_square += value * value;
        low = min(low, value);
        high = max(high, value);
    }
    mean /= 9.0;
    mean_square /= 9.0;
    Motion motion = motion_here();
    vec2 place = uv + motion.offset;
    float is_moving = float(motion.is_moving), speed = length(motion.offset * view.size);
    vec4 past = textureLod(history, place, 0.0);
    past.rgb = sharpened(history, place * view.size, view.pixel_size, past);

    // At rest, detail finer than a pixel needs all the room there is; in motion, room only lets it smear.
    vec3 spread = sqrt(max(mean_square - mean * mean, 0.0)) * mix(3.0, 1.1, saturate(speed * 2.0 + is_moving));
    mean = clamp(mean, low, high);
    vec3 kept = clamp(pack(past.rgb), max(low, mean - spread), min(high, mean + spread));
    float fresh = max(blend.fresh, saturate(speed / 6.0) * 0.2 + (saturate(speed / 6.0) + blend.is_live) * 0.28 * motion.translucency);
    // What a moving thing has just uncovered has no past: taking one is what leaves ghosts.
    bool is_new = place != clamp(place, 0.0, 1.0) || past.a > is_moving + 0.02;
    bool has_past = blend.fresh < 1.0 && !any(isnan(past));
    out_color = vec4(unpack(!has_past ? current : is_new ? mix(current, mean, 0.4) : mix(kept, current, fresh)), is_moving);
}
