// Cuts the holes in an object's shadow.
#include "material.glsl"

void main() {
    float opacity;
    material_surface(opacity);
    if (is_hole(opacity)) discard;
}
