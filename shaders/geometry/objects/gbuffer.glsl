// Writes an opaque object into the G-buffer.
#include <common/gbuffer_out.glsl>
#include <common/noise.glsl>
#include "material.glsl"

#ifdef EXTENDED
layout(location = 2) out float out_occlusion;
#endif

void main() {
    float opacity;
    Surface surface = material_surface(opacity);
    // Leaves dissolve as the eye reaches them, or one branch would blind a camera that passes through it.
    if (IS_CUT_OUT && SWAYS) opacity *= step(0.6 + interleaved_gradient_noise(gl_FragCoord.xy, view.noise_frame), view_depth(gl_FragCoord.z));
    if (is_hole(opacity)) discard;
    write_gbuffer(surface);
#ifdef EXTENDED
    out_occlusion = 1.0 - mapped_occlusion;
#endif
}
