#version 450
// Temporal anti-aliasing (TAA), after Karis 2014, "High Quality Temporal Supersampling": reprojects the history along
// each pixel's motion vector, clamps it to the variance of the neighbourhood, and blends a little of the new frame in.
#include <common/math.glsl>
#include <common/view.glsl>

layout(binding = 8) uniform sampler2D color;
layout(binding = 9) uniform sampler2D depth;
layout(binding = 10) uniform sampler2D motion;
// Alpha is 1 on and just around whatever was moving.
layout(binding = 11) uniform sampler2D history;
layout(binding = 12) uniform sampler2D translucency;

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

// Catmull-Rom in five bilinear taps; a bilinear lookup alone would blur a little more in every frame.
vec4 history_at(vec2 place) {
    vec2 center = floor(place * view.size - 0.5) + 0.5, f = place * view.size - center;
    vec2 before = f * (f * (1.0 - 0.5 * f) - 0.5), after = f * f * (0.5 * f - 0.5), within = 1.0 - before - after;
    vec2 middle = (center + f * (0.5 + f * (2.0 - 1.5 * f)) / within) * view.pixel_size;
    vec2 low = (center - 1.0) * view.pixel_size, high = (center + 2.0) * view.pixel_size;
    vec4 weights = vec4(before.x, after.x, before.y, after.y) * within.yyxx, nearest = textureLod(history, middle, 0.0);
    vec3 sum = nearest.rgb * (within.x * within.y)
             + textureLod(history, vec2(low.x, middle.y), 0.0).rgb * weights.x + textureLod(history, vec2(high.x, middle.y), 0.0).rgb * weights.y
             + textureLod(history, vec2(middle.x, low.y), 0.0).rgb * weights.z + textureLod(history, vec2(middle.x, high.y), 0.0).rgb * weights.w;
    return vec4(max(sum / (within.x * within.y + dot(weights, vec4(1.0))), 0.0), nearest.a);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy), last = ivec2(view.size) - 1, nearest = pixel;
    vec3 current, mean = vec3(0.0), mean_square = vec3(0.0), low = vec3(1e9), high = vec3(-1e9);
    float nearest_z = 0.0;
    for (int index = 0; index < 9; index++) {
        ivec2 neighbour = clamp(pixel + ivec2(index % 3, index / 3) - 1, ivec2(0), last);
        vec3 value = pack(min(texelFetch(color, neighbour, 0).rgb, HALF_MAX));
        if (index == 4) current = value;
        mean += value / 9.0;
        mean_square += value * value / 9.0;
        low = min(low, value);
        high = max(high, value);
        // An edge moves with the nearer of its two sides.
        if (index % 2 == 0) {
            float z = texelFetch(depth, neighbour, 0).r;
            nearest = z > nearest_z ? neighbour : nearest;
            nearest_z = max(z, nearest_z);
        }
    }
    vec2 object_motion = texelFetch(motion, nearest, 0).xy / 1000.0;
    vec2 place = previous_uv(uv + view.jitter, nearest_z) + object_motion;
    float is_moving = float(object_motion != vec2(0.0)), speed = length((place - uv) * view.size);
    vec4 past = history_at(clamp(place, 0.0, 1.0));

    // At rest, detail finer than a pixel needs all the room there is; in motion, room only lets it smear.
    vec3 spread = sqrt(max(mean_square - mean * mean, 0.0)) * mix(3.0, 1.1, saturate(speed * 2.0 + is_moving));
    mean = clamp(mean, low, high);
    vec3 kept = clamp(pack(past.rgb), max(low, mean - spread), min(high, mean + spread));
    // Glass and particles have no motion of their own here, so where they are thick their past is trusted less.
    float fresh = max(blend.fresh, saturate(speed / 6.0) * 0.2 + (saturate(speed / 6.0) + blend.is_live) * 0.28 * textureLod(translucency, uv, 0.0).a);
    // What a moving thing has just uncovered has no past: taking one is what leaves ghosts.
    bool is_new = place != clamp(place, 0.0, 1.0) || past.a > is_moving + 0.02;
    bool has_past = blend.fresh < 1.0 && !any(isnan(past));
    out_color = vec4(unpack(!has_past ? current : is_new ? mix(current, mean, 0.4) : mix(kept, current, fresh)), is_moving);
}
