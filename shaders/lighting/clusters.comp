#version 450
// Fills one 32-light word of one screen tile's mask, by testing the cone round the tile against each sphere.
#include <common/math.glsl>
#include <common/view.glsl>

layout(local_size_x = 8, local_size_y = 8) in;

// Each light's bounding sphere, relative to the eye.
layout(binding = 8) readonly buffer Spheres { vec4 spheres[]; };
layout(binding = 10) readonly buffer SliceMasks { uint slice_masks[]; };
// As `lights.glsl` reads them.
layout(binding = 9) writeonly buffer LightMasks { uint light_masks[]; };

layout(push_constant) uniform Tiles {
    uvec2 count;
    uint side;
    uint words;
    uint lights;
} tiles;

const uint LIGHT_SLICES = 64u;

void main() {
    uvec2 tile = gl_GlobalInvocationID.xy;
    uint word = gl_GlobalInvocationID.z;
    if (any(greaterThanEqual(tile, tiles.count))) return;
    uint number = tile.y * tiles.count.x + tile.x, stride = tiles.words + 1u;
    // There is one invocation for each word of a slice too.
    for (uint slice = number; slice < LIGHT_SLICES; slice += tiles.count.x * tiles.count.y) {
        light_masks[slice * stride + word] = slice_masks[slice * stride + word];
    }
    if (word == tiles.words) return;

    vec2 low = vec2(tile * tiles.side) * view.pixel_size, high = min(low + float(tiles.side) * view.pixel_size, 1.0);
    vec3 axis = normalize(view_ray(0.5 * (low + high)));
    float chord = 0.0;
    for (int corner = 0; corner < 4; corner++) {
        chord = max(chord, distance(axis, normalize(view_ray(mix(low, high, vec2(corner & 1, corner >> 1))))));
    }
    float cosine = 1.0 - 0.5 * chord * chord, sine = chord * sqrt(1.0 - 0.25 * chord * chord);

    // An orthographic tile is a cylinder instead: a cone with no angle, and a radius.
    vec3 origin = ray_offset(0.5 * (low + high));
    float radius = distance(ray_offset(low), origin);

    uint mask = 0u;
    for (uint index = word * 32u; index < min(word * 32u + 32u, tiles.lights); index++) {
        vec4 sphere = spheres[index] + vec4(-origin, radius);
        float along = dot(sphere.xyz, axis), across = length(sphere.xyz - axis * along);
        if (across * cosine - along * sine < sphere.w) mask |= 1u << (index & 31u);
    }
    light_masks[LIGHT_SLICES * stride + number * tiles.words + word] = mask;
}
