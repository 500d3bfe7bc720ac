#ifndef MOTION_GLSL
#define MOTION_GLSL
// Finds where this fragment's pixel was in the last frame: by the camera's motion, the actors', and the plants' sway.
#include <common/quad.glsl>
#include <common/surface.glsl>
#include <common/view.glsl>

layout(binding = 8) uniform sampler2D depth;
// Without the water.
layout(binding = 9) uniform sampler2D opaque_depth;
layout(binding = 10) uniform sampler2D normal;
// As `objects/motion.frag` writes it.
layout(binding = 11) uniform sampler2D object_motion;
layout(binding = 12) uniform sampler2D translucency;

struct Motion {
    // In uv.
    vec2 offset;
    // Of the surface that it belongs to.
    float z;
    // Whether that is an actor in motion.
    bool is_moving;
    // The opacity of glass and particles in front of it, which have no motion of their own here.
    float translucency;
};

// Depth, and the uv of the pixel that has it.
vec4 nearer(vec4 one, vec4 other) {
    return other.x > one.x ? other : one;
}

// An edge moves with the nearer of its two sides: that of the quad's pixels and the one diagonally outside it.
Motion motion_here() {
    vec2 uvs[4] = outward_uvs(view.pixel_size), uv = uvs[0];
    vec4 own = vec4(point_sample(depth, uv).r, uv, 0.0), nearest = nearer(own, in_other_column(own));
    nearest = nearer(nearer(nearest, in_other_row(nearest)), vec4(point_sample(depth, uvs[3]).r, uvs[3], 0.0));
    vec2 offset = point_sample(object_motion, nearest.yz).xy / 1000.0;
    bool is_moving = offset != vec2(0.0);
    if (view.sway_step != 0.0 && nearest.x > 0.0) {
        vec2 sway = decode_sway(point_sample(normal, nearest.yz));
        if (sway != vec2(0.0) && point_sample(opaque_depth, nearest.yz).r > 0.999 * nearest.x) offset += sway * view.pixel_size;
    }
    return Motion(previous_uv(uv + view.jitter, nearest.x) + offset - uv, nearest.x, is_moving, point_sample(translucency, uv).a);
}

#endif
