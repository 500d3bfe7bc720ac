#ifndef CLOUD_FIELD_GLSL
#define CLOUD_FIELD_GLSL
// Where there is cloud. Lengths are in thicknesses of the layer, with its base at zero.
//
// A coarse volume holds the distance to heaps of spheres. Noise moves that surface in and out, and the distance
// also lets a ray leap the empty space.
#include <common/math.glsl>

layout(binding = 8) uniform Layer {
    // The eye, in the drifting clouds' own coordinates.
    vec3 eye;
    float thickness;
    // How far the noise has crept through them.
    vec3 churn;
    // The width after which they repeat.
    float period;
    // The distances that 0 and 1 stand for in `heaps`.
    vec2 distances;
    float cirrus;
    // Turns with every frame, so that the steps of the march do.
    float noise_frame;
} layer;

layout(binding = 9) uniform sampler3D heaps;
layout(binding = 10) uniform sampler3D billows;
layout(binding = 11) uniform sampler3D wisps;

// How far each noise moves the surface, from its least to its greatest, and how often it repeats in a thickness.
const float BILLOW_DEPTH = 0.17, BILLOW_SCALE = 1.5;
const float WISP_DEPTH = 0.055, WISP_SCALE = 7.0;
// As in `clouds/heaps.rs`.
const float HEAP_SLICES = 24.0;
// Extinction in a thickness of solid cloud.
const float EXTINCTION = 75.0;

float heap_distance(vec3 p) {
    float stored = textureLod(heaps, vec3(p.xz / layer.period, clamp(p.y, 0.5 / HEAP_SLICES, 1.0 - 0.5 / HEAP_SLICES)), 0.0).r;
    return mix(layer.distances.x, layer.distances.y, stored) + max(p.y - 1.0, 0.0);
}

// Roughly the distance to the cloud, before its wisps. Bases are flat, where rising air begins to condense.
// `crease` runs from -0.5 on top of a billow to 0.5 between them.
float billow_distance(vec3 p, out float crease) {
    crease = 0.5 - textureLod(billows, (p + layer.churn) * BILLOW_SCALE, 0.0).r;
    return max(heap_distance(p) + crease * BILLOW_DEPTH, 0.035 + crease * 0.05 - p.y);
}

float billow_distance(vec3 p) {
    float crease;
    return billow_distance(p, crease);
}

// From 0 to 1. Tops are crisp and bases ragged.
float cloud_density(vec3 p, float gap) {
    gap += (0.5 - textureLod(wisps, (p + 2.0 * layer.churn) * WISP_SCALE, 0.0).r) * WISP_DEPTH;
    return saturate(-gap / mix(0.06, 0.016, saturate(p.y * 5.0)));
}

// The mean density over a stretch this long, from the distance at its middle.
float mean_density(float gap, float stretch) {
    return saturate(0.4 - gap / (0.03 + stretch));
}

#endif
