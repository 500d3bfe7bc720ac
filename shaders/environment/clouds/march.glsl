#ifndef CLOUD_MARCH_GLSL
#define CLOUD_MARCH_GLSL
// Follows a ray through the cumulus and up to the cirrus, gathering the light that they scatter.
// After Schneider and Vos 2015, "The Real-time Volumetric Cloudscapes of Horizon: Zero Dawn".
#include <environment/fog.glsl>
#include "field.glsl"

// The most lit samples along a ray; the fewer, the longer the strides.
layout(constant_id = 2) const uint SAMPLES = 48u;

const int MAX_LEAPS = 160;
// The layer sags with the square of the distance, to meet the horizon as it does round a planet.
const float SAG = 0.00035;
const float FARTHEST = 30.0;

struct Cloud {
    // Premultiplied.
    vec4 color;
    // The metres along the ray at which it starts and ends.
    vec2 span;
};

// Where a ray is inside the layer, from the first time to the last.
vec2 crossing(vec3 origin, vec3 direction) {
    float bend = SAG * dot(direction.xz, direction.xz) + 1e-7;
    vec2 squares = square(direction.y) - 4.0 * bend * (origin.y - vec2(0.0, 1.0));
    if (squares.y <= 0.0) return vec2(1.0, 0.0);
    // Both roots of each boundary, in the form that stays exact for a steep ray.
    vec2 q = -0.5 * (direction.y + (direction.y < 0.0 ? -1.0 : 1.0) * sqrt(max(squares, 1e-12)));
    vec2 one = q / bend, other = (origin.y - vec2(0.0, 1.0)) / q, first = min(one, other), second = max(one, other);
    vec2 inside = vec2(max(first.y, 0.0), min(second.y, FARTHEST));
    if (origin.y < 0.0) inside.x = second.x;
    else if (squares.x > 0.0 && first.x > 0.0) inside.y = min(inside.y, first.x);
    return inside;
}

// The optical depth toward the sun: two short strides that see the billows, and long ones that see the heaps.
float depth_to_sun(vec3 p, float density) {
    vec3 near = p + sky.to_sun * 0.014;
    float sum = density * 0.005 + cloud_density(near, billow_distance(near)) * 0.026
              + mean_density(billow_distance(p + sky.to_sun * 0.06), 0.03) * 0.065
              + mean_density(heap_distance(p + sky.to_sun * 0.19), 0.1) * 0.17;
    if (SAMPLES > 24u) sum += mean_density(heap_distance(p + sky.to_sun * 0.5), 0.25) * 0.4;
    return sum * EXTINCTION;
}

// Each further order of scattering reaches deeper and has more forgotten where the sun is.
vec3 scattering_orders(float cosine) {
    return vec3(0.75 * henyey_greenstein(cosine, 0.72) + 0.45 * henyey_greenstein(cosine, -0.15), 1.7 * henyey_greenstein(cosine, 0.25), 1.15 / (4.0 * PI));
}

// Fades `cloud` into the sky behind it, as seen from the eye.
vec4 through_air(vec4 cloud, float height, vec3 direction, float range, vec3 behind) {
    vec3 color = mix(behind * cloud.a, cloud.rgb, aerial_transmittance(height, direction, range * 0.45));
    return vec4(mix(air_color(direction) * cloud.a, color, fog_transmittance(height, direction, range)), cloud.a);
}

vec4 cirrus_along(float height, vec3 direction, vec3 behind) {
    const float HEIGHT = 8.0;
    float reach = HEIGHT / (max(direction.y, 0.0) + 0.06);
    vec2 p = direction.xz * reach;
    float broad = textureLod(billows, vec3(p * 0.009 + 0.3, 0.2), 0.0).r;
    float patches = textureLod(billows, vec3(p * mat2(0.022, 0.011, -0.02, 0.045) + broad * 0.15, 0.6 + layer.churn.y * BILLOW_SCALE), 0.0).r;
    // Following the broader shapes combs the finest into hooked strands.
    float strands = textureLod(billows, vec3(p * mat2(0.05, 0.025, -0.1, 0.2) + vec2(broad, patches) * 0.45, 0.4), 0.0).r;
    float cover = square(smoothstep(0.45, 0.95, 0.5 * broad + 0.35 * patches + 0.27 * strands)) * layer.cirrus * smoothstep(0.03, 0.25, direction.y);
    vec3 lit = behind * 0.7 + sky.high_sun * (0.11 + 0.45 * henyey_greenstein(dot(direction, sky.to_sun), 0.6));
    return vec4(mix(air_color(direction), lit, fog_transmittance(height, direction, 1e5)), 1.0) * cover;
}

// `origin` is in the layer's coordinates, and `height` in the world's. Stops after `limit` metres.
// `jitter`, from 0 to 1, shifts the samples along the ray.
Cloud march_clouds(vec3 origin, float height, vec3 direction, float limit, float jitter) {
    vec2 inside = crossing(origin, direction);
    float t = inside.x, end = min(inside.y, limit / layer.thickness), coarseness = 48.0 / float(SAMPLES);
    vec3 orders = scattering_orders(dot(direction, sky.to_sun)), behind = sky_luminance(direction);
    vec3 overhead = sky_luminance(vec3(0.0, 1.0, 0.0)) * 0.75 + sky_luminance(normalize(vec3(-sky.to_sun.z, 0.35, sky.to_sun.x + 1e-3))) * 0.45;

    // Other clouds send their share, which is whiter.
    overhead = mix(overhead, vec3(luminance(overhead)), 0.25) + sky.high_sun * 0.012;

    // Sunlight, skylight, and the first two moments of the distance, each weighted by what is seen of it.
    vec4 sums = vec4(0.0);
    float left = 1.0, first = FARTHEST;
    int leaps = 0;
    for (uint count = 0u; count < SAMPLES && t < end && left > 0.03; count++) {
        float stride, gap, crease, along;
        vec3 p;
        // Kept apart from the lighting, so that rays side by side reach their clouds before any is lit.
        do {
            stride = (0.007 + 0.0028 * t) * coarseness * (1.0 + 3.0 * square(float(count) / float(SAMPLES)));
            stride = min(stride, end - t + 1e-5);
            along = t + stride * jitter;
            p = origin + direction * along;
            p.y += SAG * square(along) * dot(direction.xz, direction.xz);
            gap = billow_distance(p, crease);
            t += max(stride, (gap - 0.5 * WISP_DEPTH) * (gap > BILLOW_DEPTH ? 0.85 : 0.5));
        } while (gap > 0.4 * WISP_DEPTH && t < end && ++leaps < MAX_LEAPS);
        if (leaps >= MAX_LEAPS) break;

        float density = cloud_density(p, gap);
        float seen = left * (1.0 - exp(-density * EXTINCTION * stride)), depth = depth_to_sun(p, density);
        // What stands proud of the cloud gets light from more sides.
        float bulge = clamp(1.0 - 1.3 * crease + 11.0 * gap, 0.45, 1.4);
        float sunlit = dot(orders, exp(-depth * vec3(1.0, 0.28, 0.075)) * vec3(1.0, 1.0, bulge));
        // Cloud overhead hides the sky, which darkens bases and the creases between billows.
        float open = (1.0 - 0.6 * mean_density(heap_distance(p + vec3(0.0, 0.11, 0.0)), 0.12)) * mix(0.5, 1.0, saturate(p.y * 4.0)) * bulge;
        sums += vec4(sunlit, open, along, along * along) * seen;
        left -= seen;
        first = seen > 0.0 ? min(first, along - stride * jitter) : first;
    }

    float opacity = 1.0 - left, mean = sums.z / max(opacity, 1e-5);
    float spread = sqrt(max(sums.w / max(opacity, 1e-5) - mean * mean, 0.0));
    // The sea sends a little light back up.
    vec4 color = vec4(sky.high_sun * (sums.x + 0.008 * opacity * max(sky.to_sun.y, 0.0)) + overhead * sums.y, opacity);
    // The last few hundredths are made up, or the sun would show through any cloud.
    color *= saturate(opacity / 0.97) / max(opacity, 1e-5) * fade_out(0.6 * FARTHEST, FARTHEST, mean);
    color = through_air(color, height, direction, mean * layer.thickness, behind);
    vec2 span = min(vec2(max(mean - 1.3 * spread - 0.004, first), mean + 2.5 * spread + 0.005) * layer.thickness, vec2(0.99, 1.0) * limit);

    vec4 cirrus = limit > 1e6 ? cirrus_along(height, direction, behind) * (1.0 - color.a) : vec4(0.0);
    return Cloud(color + cirrus, color.a > 0.01 ? span : vec2(FARTHEST, FARTHEST + 1.0) * layer.thickness);
}

#endif
