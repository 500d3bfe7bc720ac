#version 450
// Lays the words out in rows.
#include "shown.glsl"

layout(binding = 8) readonly buffer Source { uint source[]; };

void main() {
    int count = source.length(), columns = 4 * int(ceil(sqrt(float(count)) / 3.0));
    ivec2 size = ivec2(columns, (count + columns - 1) / columns), texel = texel_of(size), inside = within(texel, size);
    int index = inside.y * columns + inside.x;
    show(color_of_word(source[min(index, count - 1)]), texel == inside && index < count);
}
