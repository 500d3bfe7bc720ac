#ifndef PANORAMA_GLSL
#define PANORAMA_GLSL
// A skybox: one equirectangular layer, or six that are the faces of a cube.
#include <common/math.glsl>

layout(binding = 9) uniform sampler2DArray panorama;

layout(push_constant) uniform Skybox {
    // The pre-exposed luminance of white.
    float white;
} skybox;

layout(constant_id = 2) const bool IS_CUBE = false;

// Averaged over about `blur` radians.
vec3 panorama_luminance(vec3 d, float blur) {
    vec2 size = vec2(textureSize(panorama, 0).xy);
    float level = max(log2(blur * size.y / (IS_CUBE ? 2.0 : PI)), 0.0);
    vec2 margin = min(0.5 * exp2(ceil(level)) / size, 0.5);
    vec3 place, extent = abs(d);
    if (!IS_CUBE) {
        float longitude = d.xz == vec2(0.0) ? 0.0 : atan(d.x, -d.z);
        place = vec3(0.5 + longitude / (2.0 * PI), acos(clamp(d.y, -1.0, 1.0)) / PI, 0.0);
        // It joins up with itself across, but not down.
        margin.x = 0.0;
    } else if (extent.x >= max(extent.y, extent.z)) {
        place = vec3(0.5 + 0.5 * vec2(d.z / d.x, -d.y / extent.x), d.x > 0.0 ? 0.0 : 1.0);
    } else if (extent.y >= extent.z) {
        place = vec3(0.5 + 0.5 * vec2(d.x / extent.y, -d.z / d.y), d.y > 0.0 ? 2.0 : 3.0);
    } else {
        place = vec3(0.5 + 0.5 * vec2(-d.x / d.z, -d.y / extent.z), d.z < 0.0 ? 4.0 : 5.0);
    }
    vec3 light = textureLod(panorama, vec3(clamp(place.xy, margin, 1.0 - margin), place.z), level).rgb;
    // A sun in a picture of high dynamic range could overflow the frame's 16-bit floats.
    return min(light * skybox.white, 30000.0);
}

#endif
