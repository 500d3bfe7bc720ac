// Fills a texel of the IBL atlas by filtered importance sampling (Křivánek and Colbert 2008), with the view along the
// normal. The includer defines `source_light` and SAMPLES.
#include <common/math.glsl>
#include "atlas.glsl"

layout(push_constant) uniform Atlas { float height; } atlas;

layout(location = 0) out vec4 out_color;

vec3 prefiltered() {
    vec2 place = gl_FragCoord.xy / atlas.height;
    float level = place.x < 1.5 ? floor(place.x) : place.x < 1.75 ? 2.0 : 3.0 + floor(place.y * 8.0);
    vec3 tile = ibl_tile(level) * atlas.height;
    if (level > IRRADIANCE_LEVEL || gl_FragCoord.y > tile.y + tile.z) return vec3(0.0);

    mat3 frame = basis_round(tile_direction(gl_FragCoord.xy - tile.xy, tile.z));
    float alpha2 = square(square(level / ROUGHEST_LEVEL)), count = level < 0.5 ? 1.0 : SAMPLES * square(0.125 * atlas.height / tile.z);
    vec4 sum = vec4(0.0);
    for (float index = 0.0; index < count; index++) {
        float u = (index + 0.5) / count, angle = fract(index * 0.381966) * 2.0 * PI - PI;
        float half_cosine2 = (1.0 - u) / (1.0 + (alpha2 - 1.0) * u), cosine = 2.0 * half_cosine2 - 1.0, weight = max(cosine, 0.0);
        float inverse_pdf = 4.0 * PI * square(half_cosine2 * (alpha2 - 1.0) + 1.0) / max(alpha2, 1e-9);
        if (level == IRRADIANCE_LEVEL) {
            cosine = sqrt(1.0 - u);
            weight = 1.0;
            inverse_pdf = PI / max(cosine, 0.3);
        }
        vec3 direction = frame * vec3(vec2(cos(angle), sin(angle)) * sqrt(max(1.0 - cosine * cosine, 0.0)), cosine);
        sum += vec4(source_light(direction, level < 0.5 ? 2.5 / tile.z : 1.2 * sqrt(inverse_pdf / count)), 1.0) * weight;
    }
    return sum.rgb / sum.a;
}
