#ifndef SUBMERGED_GLSL
#define SUBMERGED_GLSL
// Translucent things under water.
//
// They are blended over the finished water like any others. That comes out exact if each is first given the
// colour that the water would show, were that thing opaque.
#extension GL_EXT_samplerless_texture_functions : require
#include <lighting/lighting.glsl>
#include "medium.glsl"

layout(binding = 26) uniform Waters {
    // Of each body, the endless first: as in `body.glsl`, with the clarity after the absorption.
    vec4 areas[4];
    vec4 absorptions[4];
    vec4 colors[4];
} waters;

// What the surface adds of its own, and the share that it lets through.
layout(binding = 27) uniform texture2D water_layer;

layout(constant_id = 15) const bool HAS_WATER = false;

// The air and the water as one medium. `share` is a factor on the opacity that takes out what is too deep to see.
Air with_water(Air air, ViewRay ray, vec3 on_surface, out float share) {
    vec4 absorption = waters.absorptions[0], deep = waters.colors[0];
    for (int index = 1; index < 4; index++) {
        bool is_here = on_surface.xz == clamp(on_surface.xz, waters.areas[index].xy, waters.areas[index].zw);
        absorption = is_here ? waters.absorptions[index] : absorption;
        deep = is_here ? waters.colors[index] : deep;
    }
    float depth = abs(on_surface.y - ray.position.y);
    vec3 left = water_transmittance(absorption.rgb, absorption.a, depth, ray.direction);
    vec4 layer = texelFetch(water_layer, ivec2(ray.pixel), 0);
    vec3 through = layer.a * air.transmittance;
    share = fade_out(0.3, 0.8, depth / absorption.a);
    return Air(through * left, layer.rgb + through * (1.0 - left) * deep.rgb * water_daylight(water_skylight(), 1.0));
}

#endif
