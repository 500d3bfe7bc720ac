#ifndef NODE_GLSL
#define NODE_GLSL

// Glass takes two nodes. The first has an opacity of zero, and the light that the glass adds. The second is in no
// list: it has the glass's filter as its colour, and how it bends what is behind as halves in its other two words.
struct Node {
    // 24 bits of depth above 8 of opacity, so that nodes sort as integers, nearest greatest.
    uint key;
    // RGB9E5, not premultiplied.
    uint color;
    // One more than the next node's index; zero ends the list.
    uint next;
};

// Set in the key of glass whose second node has those two words.
const uint BENDS = 256u;

// What lies behind layers that let less than this through is not shaded.
const float HIDDEN_SHARE = 0.02;

uint node_key(float depth, float opacity) {
    // Between 2^-31 and 1, a float's top four bits never change.
    uint depth_bits = floatBitsToUint(clamp(depth, 1e-9, 1.0)) << 4;
    return (depth_bits & 0xffffff00u) | uint(opacity * 255.0 + 0.5);
}

float node_opacity(uint key) {
    return float(key & 255u) / 255.0;
}

#endif
