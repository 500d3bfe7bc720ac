#version 450
// Culls whole chunks, and lists the rest for `members.comp`.
#include "visibility.glsl"

layout(local_size_x = 64) in;

// Each has its view in the top four bits.
layout(binding = 5) writeonly buffer Work { uint work[]; };
// The dispatch that covers the work, and then how much there is.
layout(binding = 6) buffer Groups { DispatchCommand groups[]; };
layout(binding = 7) writeonly buffer Counts { uint counts[]; };

void main() {
    uint index = gl_GlobalInvocationID.x, view = gl_GlobalInvocationID.y;
    if (index < culling.lists) counts[viewpoints[view].first_list + index] = 0u;
    if (index >= culling.chunks) return;
    Chunk chunk = chunk_at(index);
    if ((chunk.flags & viewpoints[view].skipped) != 0u) return;
    if (keeps_marks(chunk)) {
        uint mark = viewpoints[view].first_mark + index;
        if ((chunk.flags & viewpoints[view].forgets) != 0u) {
            marks[mark] = uvec4(0u);
        } else if (marks[mark].xy == uvec2(~0u)) {
            return;
        }
    }
    if (culling.phase == EARLY && (chunk.flags & IS_TRANSLUCENT) != 0u) return;

    float range = distance(viewpoints[view].eye, chunk.centers.xyz);
    if (allowed_error(view, chunk, range + chunk.centers.w, chunk.smallest) * 1.001 < chunk.errors.x) return;
    if (allowed_error(view, chunk, range - chunk.centers.w, chunk.largest) * 0.999 >= chunk.errors.y) return;
    mat3 axes = mat3(chunk.extent.x, 0.0, 0.0, 0.0, chunk.extent.y, 0.0, 0.0, 0.0, chunk.extent.z);
    Box box = padded_box(chunk.center, axes, chunk.sway * culling.wind_strength);
    if (is_outside(view, box, 3e38) || is_occluded(view, box, chunk.flags)) return;

    uint at = atomicAdd(groups[1].x, 1u);
    work[at] = view << 28 | index;
    atomicMax(groups[0].x, min(at + 1u, ROW));
    atomicMax(groups[0].y, at / ROW + 1u);
    if (at == 0u) groups[0].z = 1u;
}
