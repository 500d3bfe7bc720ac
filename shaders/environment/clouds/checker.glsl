#ifndef CLOUD_CHECKER_GLSL
#define CLOUD_CHECKER_GLSL
// Each frame marches the rays of one colour of a checkerboard of blocks, packed into half the width.

layout(push_constant) uniform Checker {
    // In blocks.
    uvec2 size;
    uint parity;
    // The new frame's least share; 1 after a cut.
    float fresh;
} checker;

// Whether the blocks that are marched in this row are the odd ones.
int row_parity(int row) {
    return row + int(checker.parity) & 1;
}

#endif
