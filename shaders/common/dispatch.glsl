#ifndef DISPATCH_GLSL
#define DISPATCH_GLSL

// The workgroups of an indirect dispatch.
struct DispatchCommand {
    uint x;
    uint y;
    uint z;
};

#endif
