#ifndef SKY_VIEW_GLSL
#define SKY_VIEW_GLSL
// The layout of the sky-view LUT: the upper hemisphere on a disc, with most texels near its rim, the horizon.
#include <common/math.glsl>

// The rim stays this far inside the image, as a share of its radius.
const float SKY_VIEW_FILL = 0.98;

// Below the horizon it gives the horizon.
vec2 sky_view_uv(vec3 direction) {
    float up = saturate(direction.y);
    vec2 level = direction.y > 0.0 ? direction.xz : direction.xz * inversesqrt(max(dot(direction.xz, direction.xz), 1e-12));
    return 0.5 + 0.5 * SKY_VIEW_FILL * level * inversesqrt((1.0 + sqrt(up)) * (1.0 + up));
}

vec3 sky_view_direction(vec2 uv) {
    vec2 point = (uv * 2.0 - 1.0) / SKY_VIEW_FILL;
    point /= max(length(point), 1.0);
    float root = max(1.0 - dot(point, point), 0.0), up = root * root;
    return vec3(point * sqrt((1.0 + root) * (1.0 + up)), up).xzy;
}

#endif
