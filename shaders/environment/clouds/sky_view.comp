#version 450
// Paints some rows of the sky-view LUT that surfaces mirror and are lit by: the sky with its clouds and fog.
#include "march.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 12, rgba16f) writeonly uniform image2D sky_view;

layout(push_constant) uniform Rows {
    uint first;
} rows;

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.x, gl_GlobalInvocationID.y + rows.first);
    vec3 direction = sky_view_direction((vec2(texel) + 0.5) / vec2(imageSize(sky_view)));
    // From under the layer, since that is where the sea is.
    vec4 cloud = march_clouds(vec3(layer.eye.x, min(layer.eye.y, -0.3), layer.eye.z), view.eye.y, direction, 1e9, 0.5).color;
    vec3 color = behind_fog(sky_luminance(direction), view.eye.y, direction) * (1.0 - cloud.a) + cloud.rgb;
    imageStore(sky_view, texel, vec4(min(color, HALF_MAX), 1.0));
}
