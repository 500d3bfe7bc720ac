#version 450
// Lays the sorted translucent layers over the opaque scene, which their glass filters, refracts and blurs.
#include <common/math.glsl>
#include <common/point.glsl>
#include <common/view.glsl>

layout(binding = 8) uniform sampler2D translucency;
layout(binding = 9) uniform sampler2D filters;
layout(binding = 10) uniform sampler2D bends;
layout(binding = 11) uniform sampler2D backdrop;
layout(binding = 12) uniform sampler2D depth;

layout(location = 0) out vec4 out_color;

void main() {
    vec2 here = gl_FragCoord.xy * view.pixel_size;
    vec4 through = point_sample(filters, here);
    vec3 behind;
    if (through.a < 0.0) {
        behind = texelFetch(backdrop, ivec2(gl_FragCoord.xy), 0).rgb;
    } else {
        vec4 bend = point_sample(bends, here);
        vec2 uv = here;
        // What stands in front of the glass cannot be seen through it.
        if (view_depth(textureLod(depth, uv + bend.xy, 0.0).r) > bend.z) uv += bend.xy;
        behind = textureLod(backdrop, uv, log2(max(through.a * view.size.y, 1.0))).rgb;
    }
    out_color = vec4(min(point_sample(translucency, here).rgb + through.rgb * behind, HALF_MAX), 1.0);
}
