#ifndef PROBE_RAYS_GLSL
#define PROBE_RAYS_GLSL
// What the two passes that update probes share. A workgroup is one probe.
//
// A ray's result is two vectors. The first is the bounced light that it found, and the luminance of the sky in its
// direction, negated if something hides that. The second is its direction, and how many cells it went, negated if it
// met the inside of a solid.

const uint RAYS = 64u;

// Not every probe needs every visit. One that sees much sky has little noise, and one that is inside something or
// far from all surfaces lights next to nothing. These are the visits to each one that is traced.
const uint BUSY_PACE = 1u, OPEN_PACE = 3u, IDLE_PACE = 8u;

layout(local_size_x = 64) in;

struct Job {
    vec3 position;
    float spacing;
    uint probe;
    // How many visits its average is worth. If negative, it is not traced but blanked.
    float age;
    uint visit;
};

layout(binding = 8) readonly buffer Jobs { Job jobs[]; };

#endif
