#version 450
// Copies the visible instances into draw order. The CPU sends four bytes for each, not sixty-four.

layout(local_size_x = 64) in;

struct Instance {
    vec4 row0;
    vec4 row1;
    vec4 row2;
    uvec4 paint;
};

// Indices into the scenery and, past its end, the actors.
layout(binding = 8) readonly buffer Picks { uint picks[]; };
layout(binding = 9) readonly buffer Scenery { Instance scenery[]; };
layout(binding = 10) readonly buffer Actors { Instance actors[]; };
layout(binding = 11) writeonly buffer Instances { Instance instances[]; };

layout(push_constant) uniform Counts {
    uint picks;
    uint scenery;
} counts;

void main() {
    uint slot = gl_GlobalInvocationID.x;
    if (slot >= counts.picks) return;
    uint pick = picks[slot];
    if (pick < counts.scenery) {
        instances[slot] = scenery[pick];
    } else {
        instances[slot] = actors[pick - counts.scenery];
    }
}
