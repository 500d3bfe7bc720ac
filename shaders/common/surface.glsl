#ifndef SURFACE_GLSL
#define SURFACE_GLSL
// A point to be lit, and how the G-buffer's eight bytes hold it:
//   albedo    RGBA8        the root of the colour; metalness above the middle of alpha, the surface's own shadow below it
//   normal    RGBA8        a 12 + 12 bit octahedral normal; roughness, with zero meaning unlit and an even byte
//                          above 128 micro-occlusion
// No roughness is a byte from 1 to 14. Those mark a rough surface that sways, and give one of seven roughnesses and the
// micro-occlusion. Its normal has 7 + 7 bits, which leaves 5 + 5 for its motion.
#include "math.glsl"
#include "octahedral.glsl"

// Smoother than this, a highlight is narrower than a pixel.
const float MIN_ROUGHNESS = 0.06;

struct Surface {
    vec3 albedo;
    vec3 normal;
    float roughness;
    float metallic;
    // The share of the sun that detail too fine for shadow maps lets through.
    float sunlight;
    vec3 emission;
    bool unlit;
    // Lowers F90 as roughness nears 1; see `Material::micro_occlusion`.
    bool micro_occlusion;
};

vec4 encode_albedo(Surface surface) {
    return vec4(sqrt(max(surface.albedo, 0.0)), (128.0 + 127.0 * surface.metallic - 128.0 * (1.0 - surface.sunlight)) / 255.0);
}

vec4 encode_normal(Surface surface) {
    vec2 code = round(to_octahedral(surface.normal) * 2047.0 + 2047.0);
    vec2 high = floor(code / 16.0), low = code - high * 16.0;
    // Micro-occlusion does nothing to a smooth surface, and a rough one can spare the bit.
    float roughness = clamp(surface.roughness, MIN_ROUGHNESS, 1.0) * 255.0;
    float flagged = surface.micro_occlusion ? 2.0 * round(roughness * (127.0 / 255.0)) : 2.0 * floor(0.5 * roughness) + 1.0;
    return vec4(high, low.x * 16.0 + low.y, surface.unlit ? 0.0 : roughness < 128.5 ? roughness : flagged) / 255.0;
}

// The roughest that a swaying surface can be, and the step to each of the others.
const float SWAYING_ROUGHEST = 0.99, SWAYING_STEP = 0.04;
// Its motion is the signed square of a code from -15 to 15, times this many pixels.
const float SWAY_UNIT = 0.04;

// The same with `motion`: the pixels to where sway had the surface in the last frame. A smooth surface cannot hold it.
vec4 encode_swaying_normal(Surface surface, vec2 motion) {
    float level = round((SWAYING_ROUGHEST - min(surface.roughness, 1.0)) / SWAYING_STEP);
    vec2 code = round(clamp(sign(motion) * sqrt(abs(motion) / SWAY_UNIT), -15.0, 15.0));
    if (surface.unlit || level > 6.0) return encode_normal(surface);
    vec2 high = floor((code + 16.0) / 16.0), low = code + 16.0 - high * 16.0;
    return vec4(2.0 * round(to_octahedral(surface.normal) * 63.0 + 63.0) + high, low.x * 16.0 + low.y, 2.0 * level + (surface.micro_occlusion ? 2.0 : 1.0)) / 255.0;
}

bool is_swaying(vec4 normal) {
    return abs(normal.a * 255.0 - 7.5) < 7.0;
}

vec2 decode_sway(vec4 normal) {
    vec3 bytes = round(normal.xyz * 255.0);
    float low = floor(bytes.z / 16.0);
    vec2 code = fract(0.5 * bytes.xy) * 32.0 + vec2(low, bytes.z - low * 16.0) - 16.0;
    return is_swaying(normal) ? code * abs(code) * SWAY_UNIT : vec2(0.0);
}

Surface decode_surface(vec4 albedo, vec4 normal) {
    vec4 bytes = round(normal * 255.0);
    float low = floor(bytes.z / 16.0);
    bool sways = is_swaying(normal);
    vec2 p = sways ? floor(0.5 * bytes.xy) / 63.0 - 1.0 : (bytes.xy * 16.0 + vec2(low, bytes.z - low * 16.0)) / 2047.0 - 1.0;
    float shared_byte = albedo.a * 255.0;
    float metallic = saturate((shared_byte - 128.0) / 127.0), sunlight = saturate(shared_byte / 128.0);
    bool micro_occlusion = (sways || bytes.a > 128.0) && fract(0.5 * bytes.a) == 0.0;
    float roughness = sways ? SWAYING_ROUGHEST - SWAYING_STEP * floor(0.5 * bytes.a - 0.5) : micro_occlusion ? normal.a * (255.0 / 254.0) : normal.a;
    return Surface(albedo.rgb * albedo.rgb, from_octahedral(p), roughness, metallic, sunlight, vec3(0.0), normal.a == 0.0, micro_occlusion);
}

#endif
