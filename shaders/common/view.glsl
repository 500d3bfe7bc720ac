#ifndef VIEW_GLSL
#define VIEW_GLSL
// The camera. Bindings 0 to 7 belong to shared includes like this one; a pass's own start at 8.

layout(binding = 0) uniform View {
    mat4 clip_from_world;
    vec3 eye;
    float near;
    vec3 forward;
    float pixel_angle;
    // `right` and `down` reach from the middle of the picture to its edge, one metre ahead.
    vec3 right;
    float exposure;
    vec3 down;
    float time;
    vec2 size;
    vec2 pixel_size;
} view;

// The ray through `uv`, scaled to advance one metre along the view's axis.
vec3 view_ray(vec2 uv) {
    vec2 ndc = uv * 2.0 - 1.0;
    return view.forward + view.right * ndc.x + view.down * ndc.y;
}

// Distance along the view's axis. Depth is reversed and zero at infinity.
float view_depth(float depth) {
    return view.near / max(depth, 1e-12);
}

vec3 world_position(vec2 uv, float depth) {
    return view.eye + view_ray(uv) * view_depth(depth);
}

#endif
