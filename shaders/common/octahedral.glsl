#ifndef OCTAHEDRAL_GLSL
#define OCTAHEDRAL_GLSL
// Directions on a square from -1 to 1, with up in the middle (Cigolle et al. 2014, "A Survey of Efficient
// Representations for Independent Unit Vectors").

vec2 fold_octahedron(vec2 p) {
    return (1.0 - abs(p.yx)) * mix(vec2(-1.0), vec2(1.0), greaterThanEqual(p, vec2(0.0)));
}

vec2 to_octahedral(vec3 direction) {
    vec3 n = direction / max(dot(abs(direction), vec3(1.0)), 1e-9);
    return n.y >= 0.0 ? n.xz : fold_octahedron(n.xz);
}

vec3 from_octahedral(vec2 p) {
    float y = 1.0 - abs(p.x) - abs(p.y);
    p = y >= 0.0 ? p : fold_octahedron(p);
    return normalize(vec3(p.x, y, p.y));
}

// A tile's outermost texels lie on the square's edge, so bilinear filtering needs no border. In texels from its corner.
vec2 tile_place(vec2 octahedral, float side) {
    return (octahedral * 0.5 + 0.5) * (side - 1.0) + 0.5;
}

vec3 tile_direction(vec2 texel, float side) {
    return from_octahedral(floor(texel) / (side - 1.0) * 2.0 - 1.0);
}

#endif
