#version 450
// What a piece of glass takes from the light that crosses it.
#define EXTENDED
#define LAYERED
#include <geometry/objects/glass.glsl>

layout(location = 0) out vec4 out_taken;

void main() {
    float opacity;
    Surface surface = material_surface(opacity);
    if (is_hole(opacity)) discard;
    // The light is taken to cross both faces head on.
    vec3 through = glass_filter(surface) * (1.0 - layers.f0) * (1.0 - layers.f0);
    out_taken = vec4((1.0 - through) * (IS_BLENDED ? saturate(opacity) : 1.0), 0.0);
}
