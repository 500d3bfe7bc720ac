#version 450
// A level sea with rippled normals, found by intersecting each pixel's ray and laid over the lit scene.
#include "common/brdf.glsl"
#include "common/noise.glsl"
#include "common/view.glsl"
#include "sky.glsl"

layout(binding = 8) uniform sampler2D depth;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

const vec3 SHALLOW = vec3(0.02, 0.5, 0.42);
const vec3 DEEP = vec3(0.006, 0.105, 0.2);

// The waves' slope in xy. Those too fine for the pixel are left out, and their variance goes in z.
vec3 waves(vec2 p, float pixel_metres) {
    vec3 sum = vec3(0.0);
    mat2 to_octave = mat2(0.045, 0.014, -0.027, 0.09);
    float wavelength = 13.2;
    for (int octave = 0; octave < 6; octave++) {
        vec2 drift = vec2(0.1, octave % 2 == 0 ? 0.3 : -0.25) * view.time * (1.0 + 0.4 * float(octave));
        vec2 slope = noise_with_slope(to_octave * p + drift).yz * to_octave * wavelength;
        float kept = fade_out(0.25, 1.0, pixel_metres / wavelength);
        sum += vec3(slope * 0.05 * kept, 0.0033 * (1.0 - kept));
        to_octave = to_octave * mat2(2.1, 0.7, -0.7, 2.1);
        wavelength /= 2.2;
    }
    return sum;
}

void main() {
    vec3 ray = view_ray(uv);
    float ground_depth = view_depth(texelFetch(depth, ivec2(gl_FragCoord.xy), 0).r);
    float above = view.eye.y - sky.sea_level;
    float sea_depth = above / max(-ray.y, 1e-6);
    if (ray.y >= 0.0 || above <= 0.0 || sea_depth >= ground_depth) discard;

    vec3 direction = normalize(ray);
    vec2 p = view.eye.xz + ray.xz * sea_depth;
    float range = sea_depth * length(ray);
    float water = min((ground_depth - sea_depth) * -ray.y, 50.0);
    vec3 ripple = waves(p, range * view.pixel_angle / sqrt(-direction.y));
    vec3 normal = normalize(vec3(-ripple.x, 1.0, -ripple.y));

    vec3 daylight = ambient_luminance(vec3(0.0, 1.0, 0.0)) + sky.sun * max(sky.to_sun.y, 0.0) / PI;
    // Refraction bends rays down, so even a grazing one crosses only a few times the depth.
    float opacity = 1.0 - exp(-water * mix(1.0, 3.0, square(square(1.0 + direction.y))));
    vec4 color = vec4(mix(DEEP, SHALLOW, exp(-water * 0.6)) * daylight * max(1.0 - 2.2 * dot(ripple.xy, sky.to_sun.xz), 0.3), 1.0) * opacity;

    // At a grazing angle only the facets that lean toward the eye are seen, and they mirror higher sky.
    float lean = sqrt(ripple.z) * 1.2 + 0.06;
    vec3 mirrored = reflect(direction, normal);
    mirrored = normalize(vec3(mirrored.x, abs(mirrored.y) + lean, mirrored.z));
    float fresnel = 0.02 + 0.98 * fifth_power(1.0 - saturate(dot(normal, -direction) + lean));
    color = mix(color, vec4(sky_luminance(mirrored), 1.0), fresnel);
    Surface sheen = Surface(vec3(0.0), normal, sqrt(sqrt(0.0004 + ripple.z)), 0.0, 1.0, vec3(0.0), false);
    color.rgb += min(reflect_light(prepare_brdf(sheen, -direction), sky.to_sun), 1.0) * sky.sun * 0.18;

    float swash = water + 0.035 * sin(view.time * 0.9 + noise(p * 0.12) * 4.0);
    vec3 bubbles = noise_with_slope(NEXT_OCTAVE * p * 4.5);
    float lace = abs(noise(p * 2.6 + bubbles.yz * 0.09 + ripple.xy * 3.0)) + 0.12 * bubbles.x;
    float froth = 0.55 * fade_out(0.03, 0.09, swash) + 0.3 * fade_out(0.05, 0.42, swash) * (0.55 + 0.45 * sin(swash * 36.0));
    float foam = smoothstep(0.0, 0.22, froth - lace - 0.04);
    // Bubbles stand up into a low sun, which the level water round them barely catches.
    color = mix(color, vec4(daylight * 0.8 + sky.sun * 0.07, 1.0), foam * 0.85) * smoothstep(0.03, 0.042, swash + 0.006 * bubbles.x);
    color.rgb = mix(sky_luminance(direction) * color.a, color.rgb, exp(-sky.haze * range * 1.3));
    out_color = min(color, HALF_MAX);
}
