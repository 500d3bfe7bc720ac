#ifndef CULLING_PICK_GLSL
#define CULLING_PICK_GLSL

// A draw command that has yet to be sorted.
struct Pick {
    uint index_count;
    uint instance_count;
    uint first_index;
    int vertex_offset;
    uint first_instance;
    // Nearest least.
    uint key;
};

#endif
