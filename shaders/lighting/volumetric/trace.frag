#version 450
// Volumetric lighting: sums the light that fog scatters from each lamp along a ray. Equi-angular sampling (Kulla and
// Fajardo 2012) spaces the samples evenly in the angle that the lamp sees them at, which cancels the inverse-square law.
#include <common/noise.glsl>
#include <common/point.glsl>
#include <environment/fog.glsl>
#include <lighting/lights.glsl>

layout(binding = 8) uniform sampler2D depth;

layout(push_constant) uniform Lamps {
    uint count;
} lamps;

// Through a cone or shadows. A bare point light is smooth, and needs only a few.
layout(constant_id = 0) const uint STEPS = 12u;
layout(constant_id = 20) const uint BLOCK = 2u;

// The light, and the depth that it holds for.
layout(location = 0) out vec4 out_color;

const float ANISOTROPY = 0.2;

// Confines a stretch of the ray to the four sides of a shadow map's view.
vec2 within_view(vec2 stretch, vec4 start, vec4 stride) {
    vec4 heights = start.w + vec4(start.xy, -start.xy), rises = stride.w + vec4(stride.xy, -stride.xy);
    for (int side = 0; side < 4; side++) {
        float crossing = -heights[side] / (abs(rises[side]) < 1e-6 ? 1e-6 : rises[side]);
        stretch = rises[side] > -1e-6 ? vec2(max(stretch.x, crossing), stretch.y) : vec2(stretch.x, min(stretch.y, crossing));
    }
    return stretch;
}

vec3 scattered_from(Light light, vec3 origin, vec3 direction, float range, float jitter) {
    vec3 to_lamp = light.position - origin;
    // A lamp has a size, which keeps its halo finite.
    float nearest = dot(to_lamp, direction), gap = sqrt(max(dot(to_lamp, to_lamp) - nearest * nearest, 0.0) + 0.01);
    float chord = sqrt(max(1.0 / light.inverse_range_squared - gap * gap, 0.0));
    vec2 stretch = clamp(nearest + vec2(-chord, chord), 0.0, range);
    if (stretch.y <= stretch.x) return vec3(0.0);
    bool is_shadowed = HAS_LAMP_SHADOWS && light.shadow >= 0.0;
    mat4 clip_from_world = lamp_views.clip_from_world[int(max(light.shadow, 0.0))];
    vec4 start = clip_from_world * vec4(origin, 1.0), stride = clip_from_world * vec4(direction, 0.0);
    if (is_shadowed && !has_cube(light.shadow)) stretch = within_view(stretch, start, stride);

    vec2 angles = atan((stretch - nearest) / gap);
    uint steps = stretch.y <= stretch.x ? 0u : light.cone_axis == vec3(0.0) && !is_shadowed ? 4u : STEPS;
    float sum = 0.0, layer = floor(light.shadow);
    for (uint step = 0u; step < steps; step++) {
        float angle = mix(angles.x, angles.y, (float(step) + (steps == 4u ? 0.5 : jitter)) / float(steps)), along = max(nearest + gap * tan(angle), 0.0);
        vec3 offset = to_lamp - direction * along;
        float density = fog.density * exp(min((fog.level - origin.y - direction.y * along) * fog.falloff, 30.0));
        float share = falloff(light, safe_normalize(offset), dot(offset, offset)) * henyey_greenstein(-sin(angle), ANISOTROPY);
        if (is_shadowed && share > 0.0) {
            float face = lamp_layer(light.shadow, -offset);
            if (face != layer) {
                layer = face;
                clip_from_world = lamp_views.clip_from_world[int(layer)];
                start = clip_from_world * vec4(origin, 1.0);
                stride = clip_from_world * vec4(direction, 0.0);
            }
            share *= lamp_tap(start + stride * along, layer, vec2(0.0));
        }
        sum += share * density * exp(-density * along);
    }
    return light.color * (sum * max(angles.y - angles.x, 0.0) / (gap * max(float(steps), 1.0)));
}

void main() {
    vec2 pixel = min(floor(gl_FragCoord.xy) * float(BLOCK), view.size - 1.0) + 0.5;
    vec3 ray = view_ray(pixel * view.pixel_size), sum = vec3(0.0);
    float along_view = min(view_depth(point_sample(depth, pixel * view.pixel_size).r), HALF_MAX), jitter = interleaved_gradient_noise(gl_FragCoord.xy, view.noise_frame);
    for (uint index = 0u; index < lamps.count; index++) {
        sum += scattered_from(lights[index], ray_origin(pixel * view.pixel_size), normalize(ray), along_view * length(ray), jitter);
    }
    out_color = vec4(min(sum, 400.0), along_view);
}
