#ifndef GBUFFER_OUT_GLSL
#define GBUFFER_OUT_GLSL
#include "surface.glsl"

layout(location = 0) out vec4 out_albedo;
layout(location = 1) out vec4 out_normal;
layout(location = 2) out vec4 out_emission;

void write_gbuffer(Surface surface) {
    out_albedo = encode_albedo(surface);
    out_normal = encode_normal(surface);
    out_emission = vec4(min(surface.emission, 60000.0), 0.0);
}

#endif
