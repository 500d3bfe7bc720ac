#ifndef SURFACE_SHADER_GLSL
#define SURFACE_SHADER_GLSL
// Include this and define `shade_surface` to make a custom surface shader. It is compiled once for each pass that
// draws objects, with one of the `SURFACE_PASS_` macros defined, and this file supplies that pass's `main`.
#define EXTENDED
#include <common/color.glsl>
#include <common/noise.glsl>
#include <common/surface.glsl>
#include <common/view.glsl>

struct Fragment {
    // In the world, and in the mesh's own coordinates.
    vec3 position;
    vec3 object_position;
    vec2 uv;
    vec3 to_eye;
};

// What `SurfaceShader::with_parameters` was given. A branch on a uniform buffer this late can crash Mesa 22.3's lavapipe.
layout(set = 1, binding = 7) readonly buffer Parameters { vec4 parameters[4]; };

// Changes what the material and its maps have given. The normal is in world space, and emission is in cd/m².
// `opacity` blends a translucent material, and below the cutoff leaves a hole in a cut-out.
void shade_surface(Fragment fragment, inout Surface surface, inout float opacity);

void run_surface_shader(vec3 world_point, vec3 object_point, vec2 uv, inout Surface surface, inout float opacity) {
    shade_surface(Fragment(world_point, object_point, uv, direction_to_eye(world_point)), surface, opacity);
    // The G-buffer would clamp these, and a translucent surface must match.
    surface.albedo = surface.unlit ? surface.albedo : saturate(surface.albedo);
    surface.normal = safe_normalize(surface.normal);
    surface.roughness = saturate(surface.roughness);
    surface.metallic = saturate(surface.metallic);
    surface.emission = max(surface.emission, 0.0);
}

#if defined(SURFACE_PASS_GBUFFER)
#include <geometry/objects/gbuffer.glsl>
#elif defined(SURFACE_PASS_EMISSION)
#include <geometry/objects/emission.glsl>
#elif defined(SURFACE_PASS_TRANSLUCENT)
#include <translucency/oit/gather.glsl>
#elif defined(SURFACE_PASS_SHADOW)
#include <geometry/objects/shadow.glsl>
#else
#error "define one of the SURFACE_PASS_ macros"
#endif

#endif
