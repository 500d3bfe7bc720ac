#ifndef SSR_RAYS_GLSL
#define SSR_RAYS_GLSL
// A texel of an image of rays: the light as four halves, and the view depth and normal of the surface that it left.
// All zeroes is no ray.
#include "weight.glsl"

// Whether what is smoother than SHARP has a ray for each pixel, in an image of its own. The rest is blurred anyway.
layout(constant_id = 40) const bool HAS_SHARP_RAYS = false;
const float SHARP = 0.14;

bool is_sharp(float roughness) {
    return HAS_SHARP_RAYS && roughness < SHARP;
}

uvec4 pack_ray(vec4 light, float along_view, vec3 normal) {
    uvec3 code = uvec3(ivec3(normal * 511.0 + 512.5));
    return uvec4(packHalf2x16(light.xy), packHalf2x16(light.zw), floatBitsToUint(along_view), code.x | code.y << 10 | code.z << 20);
}

vec4 light_of(uvec4 ray) {
    return vec4(unpackHalf2x16(ray.x), unpackHalf2x16(ray.y));
}

vec3 normal_of(uvec4 ray) {
    return vec3(ivec3(ray.www >> uvec3(0u, 10u, 20u) & 1023u) - 512) * (1.0 / 511.0);
}

#endif
