// Adds the light that an opaque surface gives off. Few do, so the G-buffer has no room for it.
#include <environment/fog.glsl>
#include "material.glsl"

layout(location = 0) out vec4 out_color;

void main() {
    float opacity;
    Surface surface = material_surface(opacity);
    if (is_hole(opacity)) discard;
    vec3 left = air_transmittance(view_ray_to(gl_FragCoord.xy, gl_FragCoord.z));
    // With what is there already, it must not overflow a half float.
    out_color = vec4(min(surface.emission * left, 0.5 * HALF_MAX), 0.0);
}
