#ifndef IBL_GLSL
#define IBL_GLSL
// Image-based lighting (IBL). Diffuse light comes from an ambient cube (Mitchell et al. 2006, "Shading in Valve's
// Source Engine"), and specular light from the environment map.
#include <environment/sky/clear.glsl>

// The mean luminance over the hemispheres round +X, -X, +Z, -Z, up and down.
layout(binding = 22) uniform Ibl { vec4 faces[6]; } ambient;
// The sky-view LUT with its clouds.
layout(binding = 23) uniform sampler2D environment_map;

vec3 diffuse_ibl(vec3 normal) {
    vec3 shares = normal * normal;
    return shares.x * (normal.x > 0.0 ? ambient.faces[0] : ambient.faces[1]).rgb
         + shares.z * (normal.z > 0.0 ? ambient.faces[2] : ambient.faces[3]).rgb
         + shares.y * (normal.y > 0.0 ? ambient.faces[4] : ambient.faces[5]).rgb;
}

vec3 specular_ibl(vec3 direction) {
    return HAS_SKY ? textureLod(environment_map, sky_view_uv(direction), 0.0).rgb : sky.flat_color;
}

#endif
