// Writes an opaque object into the G-buffer.
#include <common/gbuffer_out.glsl>
#include <common/noise.glsl>
#define WRITES_GBUFFER
#include "material.glsl"

layout(location = 7) in vec2 sway_motion;

#if defined(EXTENDED) || defined(WRITES_OCCLUSION)
layout(location = 2) out float out_occlusion;
#endif

// Metres from this fragment to the surface of the capsule from the eye to the clearing; negative inside it.
float outside_clearing() {
    vec3 axis = view.clearing.xyz - view.eye, offset = world_position(gl_FragCoord.xy * view.pixel_size, gl_FragCoord.z) - view.eye;
    return distance(offset, axis * saturate(dot(offset, axis) / max(dot(axis, axis), 1e-6))) - view.clearing.w;
}

void main() {
    float opacity;
    Surface surface = material_surface(opacity);
    // Leaves dissolve as the eye reaches them, or one branch would blind a camera that passes through it.
    // They do so in patches that stay on the leaf: TAA would turn a dither into a veil with the card's straight edges.
    if (IS_CUT_OUT && SWAYS) {
        float room = view_depth(gl_FragCoord.z) - 1.7;
        if (view.clearing.w > 0.0) room = min(room, 2.0 * outside_clearing());
        if (room < 0.4) opacity *= step(0.4 * noise(uv_of(COLOR_MAP) * 90.0), room);
    }
    if (is_hole(opacity)) discard;
#ifdef LAYERED
    // It is lit again by a forward pass, so the G-buffer can hold the coat, for reflections.
    surface.normal = layers.coat > 0.0 ? layers.coat_normal : surface.normal;
    surface.roughness = layers.coat > 0.0 ? layers.coat_roughness : surface.roughness;
#endif
    if (SWAYS) write_swaying_gbuffer(surface, sway_motion);
    else write_gbuffer(surface);
#if defined(EXTENDED) || defined(WRITES_OCCLUSION)
    out_occlusion = 1.0 - mapped_occlusion;
#endif
}
