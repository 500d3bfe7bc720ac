#ifndef VIEW_GLSL
#define VIEW_GLSL
// The camera, the time and the wind.
//
// Shared includes like this one keep the bindings below 8 and from 16 to 47, and the constant ids below 32.

layout(binding = 0) uniform View {
    // In seconds. It wraps round at 8192. A scalar comes first, or lavapipe of Mesa 22 leaks; see docs/drivers.md.
    float time;
    // Counts the frames since the last cut, wrapping round. With `jitter`, it stays zero where nothing averages them.
    float noise_frame;
    vec2 size;
    mat4 clip_from_world;
    // The last frame's, without its jitter, and from this frame's eye rather than from the origin.
    mat4 previous_clip_from_eye;
    vec3 eye;
    float near;
    vec3 forward;
    // The width of a pixel one metre ahead; see `pixel_width`.
    float pixel_angle;
    // `right` and `down` reach from the middle of the picture to its edge, one metre ahead.
    vec3 right;
    // What cd/m² are multiplied by to give the pre-exposed light of the HDR image.
    float exposure;
    vec3 down;
    float wind_strength;
    vec2 pixel_size;
    // How far this frame is shifted for temporal anti-aliasing, in uv.
    vec2 jitter;
    // The eye, or if orthographic the place from which a perspective view would see the target at the same scale.
    vec3 detail_eye;
    // An orthographic picture is the perspective one's cross-section this many metres ahead.
    float ortho_distance;
    // The way the wind blows, in X and Z.
    vec2 wind;
    // From the near plane to the far one, if orthographic.
    float ortho_depth;
    // The seconds since the last frame, where plants need motion vectors; otherwise zero.
    float sway_step;
    // For textures, since jittered frames are averaged. It includes `footprint`.
    float mip_bias;
    // The share of a pixel's width to filter detail over: under 1 where the picture is upscaled.
    float footprint;
    // The ball that foliage must not hide: its centre, and its radius or zero.
    vec4 clearing;
} view;

layout(constant_id = 21) const bool IS_ORTHOGRAPHIC = false;

// The ray through `uv`, scaled to advance one metre along the view's axis.
vec3 view_ray(vec2 uv) {
    vec2 ndc = (uv - view.jitter) * 2.0 - 1.0;
    return IS_ORTHOGRAPHIC ? view.forward : view.forward + view.right * ndc.x + view.down * ndc.y;
}

// Where that ray starts, relative to the eye.
vec3 ray_offset(vec2 uv) {
    vec2 ndc = (uv - view.jitter) * 2.0 - 1.0;
    return IS_ORTHOGRAPHIC ? (view.right * ndc.x + view.down * ndc.y) * view.ortho_distance : vec3(0.0);
}

vec3 ray_origin(vec2 uv) {
    return IS_ORTHOGRAPHIC ? view.eye + ray_offset(uv) : view.eye;
}

// Metres along the view's axis, from the depth buffer's value. That is reversed, and zero for the background.
float view_depth(float depth) {
    return IS_ORTHOGRAPHIC ? (depth > 0.0 ? view.near + (1.0 - depth) * view.ortho_depth : 1e10) : view.near / max(depth, 1e-12);
}

vec3 world_position(vec2 uv, float depth) {
    return ray_origin(uv) + view_ray(uv) * view_depth(depth);
}

// The distance to choose detail by. An orthographic view shows everything at one scale.
float lod_distance(float range) {
    return IS_ORTHOGRAPHIC ? view.ortho_distance : range;
}

// Metres across a pixel.
float pixel_width(float along_view) {
    return lod_distance(along_view) * view.pixel_angle;
}

vec3 direction_to_eye(vec3 position) {
    vec3 offset = view.eye - position;
    return IS_ORTHOGRAPHIC ? -view.forward : offset * inversesqrt(max(dot(offset, offset), 1e-30));
}

// The line from the eye to a fragment.
struct ViewRay {
    vec2 pixel;
    vec3 origin;
    vec3 position;
    vec3 direction;
    float range;
    float along_view;
};

ViewRay view_ray_to(vec2 pixel, float depth) {
    float along_view = view_depth(depth);
    vec3 origin = ray_origin(pixel * view.pixel_size), ray = view_ray(pixel * view.pixel_size);
    return ViewRay(pixel, origin, origin + ray * along_view, normalize(ray), length(ray) * along_view, along_view);
}

// Reprojection: where the last frame showed a point that has not moved. Outside 0 to 1 if it did not show it.
vec2 previous_uv(vec2 uv, float depth) {
    vec4 from_eye = IS_ORTHOGRAPHIC ? vec4(ray_offset(uv) + view.forward * min(view_depth(depth), view.near + view.ortho_depth), 1.0)
                                    : vec4(view_ray(uv), depth / view.near);
    vec4 clip = view.previous_clip_from_eye * from_eye;
    return clip.w > 1e-6 ? clip.xy / clip.w * 0.5 + 0.5 : vec2(-1.0);
}

// The pixels by which a point at `clip` would be shifted if it were moved a little.
vec2 pixels_moved(vec4 clip, vec3 by) {
    vec4 step = view.clip_from_world * vec4(by, 0.0);
    float w = max(clip.w, view.near);
    return (step.xy - clip.xy * (step.w / w)) * (0.5 / w) * view.size;
}

// The inverse of `view_depth`.
float buffer_depth(float along_view) {
    return IS_ORTHOGRAPHIC ? max(1.0 - (along_view - view.near) / view.ortho_depth, 0.0) : view.near / along_view;
}

#endif
