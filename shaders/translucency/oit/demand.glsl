#ifndef DEMAND_GLSL
#define DEMAND_GLSL

// The pool is cut into stripes with a counter each, on a cache line of its own, so that the whole device does not
// queue for one.
const uint STRIPES = 8u;

struct Counter {
    uint asked;
    uint refused;
    // Those that no stripe had room for.
    uint lost_nodes;
    uint lost_fragments;
    uint _pad[28];
};

#endif
