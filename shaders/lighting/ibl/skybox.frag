#version 450
// Prefilters a skybox.
#include <common/math.glsl>

// Equirectangular.
layout(binding = 8) uniform sampler2D panorama;

const float SAMPLES = 1024.0;

// `blur` is in radians.
vec3 source_light(vec3 direction, float blur) {
    float rows = float(textureSize(panorama, 0).y), level = max(log2(blur * rows / PI), 0.0), margin = min(0.5 * exp2(ceil(level)) / rows, 0.5);
    float longitude = direction.xz == vec2(0.0) ? 0.0 : atan(direction.x, -direction.z);
    vec2 uv = vec2(0.5 + longitude / (2.0 * PI), clamp(acos(clamp(direction.y, -1.0, 1.0)) / PI, margin, 1.0 - margin));
    return textureLod(panorama, uv, level).rgb;
}

#include "prefilter.glsl"

void main() {
    out_color = vec4(prefiltered(), 1.0);
}
