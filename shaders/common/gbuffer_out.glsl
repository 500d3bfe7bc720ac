#ifndef GBUFFER_OUT_GLSL
#define GBUFFER_OUT_GLSL
#include "surface.glsl"

layout(location = 0) out vec4 out_albedo;
layout(location = 1) out vec4 out_normal;

void write_gbuffer(Surface surface) {
    out_albedo = encode_albedo(surface);
    out_normal = encode_normal(surface);
}

// `motion` is the pixels to where sway had the surface in the last frame.
void write_swaying_gbuffer(Surface surface, vec2 motion) {
    out_albedo = encode_albedo(surface);
    out_normal = encode_swaying_normal(surface, motion);
}

#endif
