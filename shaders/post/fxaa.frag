#version 450
// Fast approximate anti-aliasing (FXAA), after Lottes 2009: follow each edge both ways to
// where it steps, and blend across it by how near the step is.
#include <common/output.glsl>
#include <common/quad.glsl>

layout(binding = 8) uniform sampler2D picture;

layout(location = 0) in vec2 uv;

const float LEAST_CONTRAST = 0.05;
const int SEARCH_STEPS = 5;

// Pixels to the edge's end in x, and how the brightness changes there in y.
vec2 find_end(vec2 start, vec2 along, float edge_luma, float threshold) {
    vec2 end = vec2(0.0);
    for (int step = 0; step < SEARCH_STEPS && abs(end.y) < threshold; step++) {
        end.x += 1.0 + 1.2 * float(step);
        end.y = luminance(textureLod(picture, start + along * end.x, 0.0).rgb) - edge_luma;
    }
    return end;
}

void main() {
    ivec2 pixels[4] = outward_pixels(textureSize(picture, 0));
    vec3 color = texelFetch(picture, pixels[0], 0).rgb;
    float luma = luminance(color);
    vec2 inward = quad_inward(), inner = vec2(dFdxFine(luma), dFdyFine(luma)) * inward;
    vec2 outer = vec2(luminance(texelFetch(picture, pixels[1], 0).rgb), luminance(texelFetch(picture, pixels[2], 0).rgb)) - luma;
    vec2 before = mix(inner, outer, greaterThan(inward, vec2(0.0))), after = mix(outer, inner, greaterThan(inward, vec2(0.0)));
    vec2 bend = abs(before + after);
    vec2 across = bend.y >= bend.x ? vec2(0.0, 1.0) : vec2(1.0, 0.0);
    vec2 sides = vec2(dot(before, across), dot(after, across));
    float contrast = abs(sides.x) > abs(sides.y) ? sides.x : sides.y;

    if (abs(contrast) > LEAST_CONTRAST) {
        vec2 texel = 1.0 / vec2(textureSize(picture, 0));
        vec2 toward = across * texel * (contrast == sides.x ? -1.0 : 1.0), along = across.yx * texel;
        float edge_luma = luma + 0.5 * contrast, threshold = 0.25 * abs(contrast);
        vec2 one = find_end(uv + 0.5 * toward, along, edge_luma, threshold);
        vec2 other = find_end(uv + 0.5 * toward, -along, edge_luma, threshold);
        vec2 nearer = one.x < other.x ? one : other;
        // Only the side of the edge that the step cuts into is blended.
        float shift = (nearer.y > 0.0) == (contrast > 0.0) ? 0.5 - nearer.x / (one.x + other.x) : 0.0;
        float isolated = saturate(abs(before.x + before.y + after.x + after.y) / (4.0 * abs(contrast)));
        color = textureLod(picture, uv + toward * max(shift, 0.3 * square(isolated)), 0.0).rgb;
    }
    write_encoded(color);
}
