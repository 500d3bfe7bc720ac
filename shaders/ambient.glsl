#ifndef AMBIENT_GLSL
#define AMBIENT_GLSL
// The light that comes from all round, and what a smooth surface mirrors.
#include "sky/clear.glsl"

// The mean luminance over the hemispheres round +X, -X, +Z, -Z, up and down.
layout(binding = 22) uniform Ambient { vec4 faces[6]; } ambient;
// The dome with its clouds.
layout(binding = 23) uniform sampler2D surroundings;

vec3 ambient_luminance(vec3 normal) {
    vec3 shares = normal * normal;
    return shares.x * (normal.x > 0.0 ? ambient.faces[0] : ambient.faces[1]).rgb
         + shares.z * (normal.z > 0.0 ? ambient.faces[2] : ambient.faces[3]).rgb
         + shares.y * (normal.y > 0.0 ? ambient.faces[4] : ambient.faces[5]).rgb;
}

vec3 mirrored_sky(vec3 direction) {
    return HAS_SKY ? textureLod(surroundings, dome_uv(direction), 0.0).rgb : sky.flat_color;
}

#endif
