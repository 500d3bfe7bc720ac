#ifndef HIT_GLSL
#define HIT_GLSL
// Lights what a traced ray has hit, as a diffuse surface: by the sun and one lamp through shadow rays, and by the probes.
#include <lighting/lighting.glsl>
#include "bvh.glsl"

// Emission is cut off at this pre-exposed luminance, or a tiny bright thing would blotch the probes.
const float MAX_EMISSION = 200.0;
// A shadow ray ends this many times the bias short of its lamp, which may be inside a bulb.
const float BULB = 25.0;

struct Patch {
    vec3 position;
    // Toward the ray.
    vec3 normal;
    vec3 albedo;
    vec3 emission;
    // Whether the ray has come from inside a solid.
    bool is_inside;
    // Smooth metal.
    bool is_polished;
};

Patch patch_at(Hit hit, vec3 origin, vec3 direction) {
    uvec4 first = bvh[hit.triangle], second = bvh[hit.triangle + 1u];
    uvec2 paint = bvh[hit.instance + 3u].zw;
    vec3 corner = vec3(first.xyz & 0xffffu);
    vec3 normal = safe_normalize(mat3(grid_from_world(hit.instance)) * safe_normalize(cross(vec3(first.xyz >> 16) - corner, vec3(second.xyz) - corner)));
    vec3 color = (unpack_roots(paint.x) * unpack_roots(first.w)).rgb;
    vec3 emission = min(unpack_rgb9e5(paint.y) * unpack_roots(second.w).rgb * (EMISSION_UNIT * view.exposure), MAX_EMISSION);
    bool is_back = dot(normal, direction) > 0.0, is_unlit = (paint.x & IS_UNLIT) != 0u, is_bare = is_back && (paint.x & IS_DOUBLE_SIDED) == 0u;
    // A dielectric's specular reflection is spread with the rest.
    vec3 albedo = is_unlit || is_bare ? vec3(0.0) : mix(color, vec3(1.0), 0.035);
    return Patch(origin + direction * hit.range, is_back ? -normal : normal, albedo, is_bare ? vec3(0.0) : is_unlit ? color : emission, is_back && (paint.x & IS_SOLID) != 0u, (paint.x & IS_POLISHED) != 0u);
}

vec3 let_through(vec3 origin, vec3 direction, float reach, uint seed) {
    Hit hit = trace_ray(origin, direction, reach, true, true, seed);
    return hit.instance == 0u ? hit.through : vec3(0.0);
}

// Picks a lamp by the light that it would give, with weighted reservoir sampling. `way` is the direction and
// the reach of its shadow ray.
vec3 unshadowed_lamplight(vec3 position, vec3 normal, uint seed, out vec4 way) {
    vec3 light = vec3(0.0), toward = normal;
    float total = 0.0, random = unit_float(scramble(seed));
    for (uint index = 0u; index < traced.lamp_count; index++) {
        Light lamp = traced.lamps[index];
        vec3 offset = lamp.position - position, way = safe_normalize(offset);
        float squared = max(dot(offset, offset), square(BULB * traced.bias));
        vec3 given = lamp.color * (falloff(lamp, way, squared) * max(dot(normal, way), 0.0) / squared);
        float weight = luminance(given), chance = weight / max(total += weight, 1e-30);
        bool is_picked = random < chance;
        random = is_picked ? random / chance : (random - chance) / max(1.0 - chance, 1e-6);
        light = is_picked ? given / weight : light;
        toward = is_picked ? offset : toward;
    }
    way = vec4(safe_normalize(toward), total > 0.0 ? length(toward) - BULB * traced.bias : -1.0);
    return light * total;
}

// The pre-exposed luminance that it sends back along a ray. As a mirror it shows only the surroundings.
vec3 shade_patch(Patch it, vec3 direction, bool as_mirror, uint seed) {
    vec3 position = it.position + it.normal * traced.bias, direct = vec3(0.0);
    float cosine = HAS_SUN ? max(dot(it.normal, sky.to_sun), 0.0) * distant_sunlight(position) : 0.0;
    vec3 light = sky.sun * cosine;
    vec4 way = vec4(sky.to_sun, cosine > 0.0 && traced.sun_casts != 0u ? NO_HIT : -1.0);
    // The sun and then a lamp, in a loop so that the shader holds one copy of the traversal for both.
    uint last = traced.lamp_count > 0u ? 2u : 1u;
    [[dont_unroll]] for (uint source = HAS_SUN ? 1u : 2u; source <= last; source++) {
        if (source == 2u) light = unshadowed_lamplight(position, it.normal, seed + 2u, way);
        direct += light * let_through(position, way.xyz, way.w, seed + source);
    }
    Indirect indirect = look_up_probes(it.position, it.normal, -direction, 0.0);
    vec3 surroundings = diffuse_ibl(as_mirror ? reflect(direction, it.normal) : it.normal);
    return it.albedo * ((as_mirror ? vec3(0.0) : direct / PI) + surroundings * indirect.sky + indirect.bounce) + it.emission;
}

#endif
