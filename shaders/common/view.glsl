#ifndef VIEW_GLSL
#define VIEW_GLSL
// The camera. Bindings below 8 and from 16 up belong to shared includes like this one; between are a pass's own.

layout(binding = 0) uniform View {
    mat4 clip_from_world;
    // The last frame's, without its jitter, and from this frame's eye rather than from the origin.
    mat4 previous_clip_from_eye;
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
    // How far this frame is shifted for temporal anti-aliasing, in uv.
    vec2 jitter;
    // Counts the frames since the last cut, wrapping round. With `jitter`, it stays zero where nothing averages them.
    float noise_frame;
} view;

// The ray through `uv`, scaled to advance one metre along the view's axis.
vec3 view_ray(vec2 uv) {
    vec2 ndc = (uv - view.jitter) * 2.0 - 1.0;
    return view.forward + view.right * ndc.x + view.down * ndc.y;
}

// Distance along the view's axis. Depth is reversed and zero at infinity.
float view_depth(float depth) {
    return view.near / max(depth, 1e-12);
}

vec3 world_position(vec2 uv, float depth) {
    return view.eye + view_ray(uv) * view_depth(depth);
}

// Where the last frame showed a point that has not moved. Outside 0 to 1 if it did not show it.
vec2 previous_uv(vec3 ray, float depth) {
    vec4 clip = view.previous_clip_from_eye * vec4(ray, depth / view.near);
    return clip.w > 1e-6 ? clip.xy / clip.w * 0.5 + 0.5 : vec2(-1.0);
}

#endif
