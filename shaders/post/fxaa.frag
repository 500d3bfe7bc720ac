#version 450
// Fast approximate anti-aliasing (FXAA), after Lottes 2009: follow each edge both ways to
// where it steps, and blend across it by how near the step is.
#include <common/output.glsl>
#include <common/quad.glsl>

// The same image, with no filter and with a bilinear one.
layout(binding = 8) uniform sampler2D texels;
layout(binding = 9) uniform sampler2D picture;

layout(push_constant) uniform Texel { vec2 size; } texel;

const float LEAST_CONTRAST = 0.05;
const int SEARCH_STEPS = 5;

// Pixels to the edge's end in x, and how the brightness changes there in y. `change` is that one pixel along.
vec2 find_end(vec2 start, vec2 along, float edge_luma, float threshold, float change) {
    vec2 end = vec2(1.0, change);
    for (int step = 1; step < SEARCH_STEPS && abs(end.y) < threshold; step++) {
        end.x += 1.0 + 1.2 * float(step);
        end.y = luminance(textureLod(picture, start + along * end.x, 0.0).rgb) - edge_luma;
    }
    return end;
}

void main() {
    vec2 uvs[4] = outward_uvs(texel.size), inward = quad_inward();
    vec4 color = point_sample(texels, uvs[0]), beside = point_sample(texels, uvs[1]), above = point_sample(texels, uvs[2]);
    float luma = luminance(color.rgb);
    // How the brightness changes toward the neighbours inside the quad and outside it, along each axis.
    vec2 inner = vec2(dFdxFine(luma), dFdyFine(luma)) * inward, outer = vec2(luminance(beside.rgb), luminance(above.rgb)) - luma;
    vec2 steepest = max(abs(inner), abs(outer));
    vec4 edges = vec4(max(steepest.x, steepest.y) > LEAST_CONTRAST);
    edges += in_other_column(edges);
    // A quad goes this way as one, so it can still share values.
    if (edges.x + in_other_row(edges).x > 0.5) {
        vec4 lumas = vec4(luma, outer + luma, 0.0), column = in_other_column(lumas), row = in_other_row(lumas);
        // The diagonal neighbours: inside the quad along both axes, along X, along Y, and along neither.
        vec4 corners = vec4(in_other_row(column).x, column.z, row.y, luminance(point_sample(texels, uvs[3]).rgb)) - luma;
        // The pixel at a step bends alike both ways, so the rows and columns beside it have a say.
        vec2 bend = 2.0 * abs(inner + outer) + abs(corners.x + corners.zy - 2.0 * inner.yx) + abs(corners.w + corners.yz - 2.0 * outer.yx);
        bool is_level = bend.y >= bend.x;
        vec3 across = is_level ? vec3(inner.y, outer.y, inward.y) : vec3(inner.x, outer.x, inward.x);
        // A tie must not go by which side is inside the quad.
        bool is_inner = abs(across.x) == abs(across.y) ? (across.z > 0.0) != (across.x == across.y) : abs(across.x) > abs(across.y);
        float contrast = is_inner ? across.x : across.y;
        corners = is_level ? corners : corners.xzyw;
        vec2 ends = is_inner ? corners.xz : corners.yw;
        ends = 0.5 * (ends + (is_level ? vec2(inner.x, outer.x) : vec2(inner.y, outer.y)) - contrast);
        vec4 in_row = in_other_row(color), in_column = in_other_column(color);
        vec4 other_side = is_level ? (is_inner ? in_row : above) : (is_inner ? in_column : beside);
        if (abs(contrast) > LEAST_CONTRAST) {
            vec2 stride = inward * texel.size, along = is_level ? vec2(stride.x, 0.0) : vec2(0.0, stride.y);
            vec2 start = uvs[0] + (stride - along) * (is_inner ? 0.5 : -0.5);
            float edge_luma = luma + 0.5 * contrast, threshold = 0.25 * abs(contrast);
            vec2 one = find_end(start, along, edge_luma, threshold, ends.x), other = find_end(start, -along, edge_luma, threshold, ends.y);
            vec2 nearer = one.x < other.x ? one : other;
            // Only the side of the edge that the step cuts into is blended.
            float shift = (nearer.y > 0.0) == (contrast > 0.0) ? 0.5 - nearer.x / (one.x + other.x) : 0.0;
            float isolated = saturate(abs(inner.x + inner.y + outer.x + outer.y) / (4.0 * abs(contrast)));
            color = mix(color, other_side, max(shift, 0.3 * square(isolated)));
        }
    }
    write_encoded(color.rgb);
}
