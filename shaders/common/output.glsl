#ifndef OUTPUT_GLSL
#define OUTPUT_GLSL
// For a pass that may be the frame's last, and so may draw to the window.
#include "color.glsl"

// Some windows offer only sRGB formats, which encode whatever they are given.
layout(constant_id = 10) const bool TARGET_ENCODES = false;

layout(location = 0) out vec4 out_color;

void write_encoded(vec3 encoded) {
    out_color = vec4(TARGET_ENCODES ? decode_srgb(encoded) : encoded, 1.0);
}

#endif
