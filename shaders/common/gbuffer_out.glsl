#ifndef GBUFFER_OUT_GLSL
#define GBUFFER_OUT_GLSL
#include "surface.glsl"

layout(location = 0) out vec4 out_albedo;
layout(location = 1) out vec4 out_normal;

void write_gbuffer(Surface surface) {
    out_albedo = encode_albedo(surface);
    out_normal = encode_normal(surface);
}

#endif
