#version 450
// One corner of a particle's square. The particle is placed in closed form from its age, and lit at the corner.
#include <common/noise.glsl>
#include <lighting/lighting.glsl>

struct Source {
    vec3 first_place;
    float first_age;
    vec3 last_place;
    float last_age;
    vec3 span_u;
    float lifetime;
    vec3 span_v;
    uint repeats;
    vec3 velocity;
    float spread;
    vec3 acceleration;
    float drag;
    vec4 birth_color;
    vec4 death_color;
    vec3 birth_emission;
    float birth_radius;
    vec3 death_emission;
    float death_radius;
    uint count;
    uint seed;
    float raggedness;
    float _pad;
};

layout(binding = 12) readonly buffer Emitters { Source emitters[]; };

// From -1 to 1 across the square; the radius; and the raggedness.
layout(location = 0) out vec4 shape;
// As lit, before the air.
layout(location = 1) out vec4 color;
layout(location = 2) flat out vec2 pattern;

// Two random numbers from 0 to 1.
vec2 draw(inout uint state) {
    state = scramble(state + 0x9e3779b1u);
    return unpackUnorm2x16(state);
}

vec3 light_on(vec3 position, vec4 clip, float along_view, vec3 bulge) {
    vec3 to_eye = direction_to_eye(position), normal = safe_normalize(to_eye * 0.7 + bulge);
    vec2 pixel = clamp(clip.xy / max(clip.w, 1e-6) * 0.5 + 0.5, 0.0, 0.999) * view.size;
    Brdf white = prepare_brdf(Surface(vec3(1.0), normal, 1.0, 0.0, 1.0, vec3(0.0), false, true), to_eye);
    Indirect indirect = indirect_at(position, normal, to_eye);
    vec3 light = diffuse_ibl(normal) * indirect.sky + indirect.bounce + punctual_lights(white, position, pixel, max(along_view, view.near));
    // A puff is lit right through, and most of all from behind.
    float through = (0.5 + 0.3 * dot(normal, sky.to_sun)) / PI + 0.3 * henyey_greenstein(-dot(to_eye, sky.to_sun), 0.55);
    // The cascades cover only what is in view, so a particle whose centre is off screen takes the shadow at the edge.
    vec2 middle = (view.clip_from_world * vec4(position, 1.0)).xy / max(clip.w, 1e-6);
    middle = clamp(middle * 0.5 + 0.5, 0.0, 1.0);
    vec3 in_view = ray_origin(middle) + view_ray(middle) * along_view;
    return HAS_SUN ? light + sky.sun * through * sunlight_at(in_view, sky.to_sun, along_view) : light;
}

void main() {
    Source source = emitters[gl_InstanceIndex];
    uint index = uint(gl_VertexIndex) / 6u, corner_index = uint(gl_VertexIndex) % 6u;
    vec2 corner = vec2(0x32u >> corner_index & 1u, 0x2cu >> corner_index & 1u) * 2.0 - 1.0;
    float share = (float(index) + 0.5) / float(max(source.count, 1u)), age = mix(source.first_age, source.last_age, share);
    float cycle = source.repeats != 0u ? max(floor(age / source.lifetime), 0.0) : 0.0;
    age -= cycle * source.lifetime;

    uint state = scramble(source.seed + index) + (uint(cycle) & 63u) * 0x7f4a7c15u;
    vec2 sizes = draw(state), across = draw(state) * 2.0 - 1.0, way = draw(state), more = draw(state);
    float life = age / (source.lifetime * (0.5 + 0.5 * sizes.x));
    shape = color = vec4(0.0);
    pattern = more * 64.0;
    gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    if (index >= source.count || life < 0.0 || life >= 1.0) return;

    float rise = 2.0 * way.x - 1.0, turn = 2.0 * PI * way.y - PI;
    vec3 velocity = source.velocity + vec3(vec2(cos(turn), sin(turn)) * sqrt(max(1.0 - rise * rise, 0.0)), rise) * source.spread * sqrt(more.x);
    // How long it has in effect coasted, and fallen, under drag.
    float slowed = source.drag * age;
    vec2 spans = slowed < 0.02 ? vec2(age * (1.0 - 0.5 * slowed), 0.5 * age * age) : vec2(1.0 - exp(-slowed), (slowed - 1.0 + exp(-slowed)) / source.drag) / source.drag;
    vec3 center = mix(source.first_place, source.last_place, share) + source.span_u * across.x + source.span_v * across.y
                + velocity * spans.x + source.acceleration * spans.y;

    float radius = mix(source.birth_radius, source.death_radius, sqrt(life)) * (0.5 + 0.5 * sizes.y);
    // One smaller than a pixel is drawn larger and fainter, or it would flicker. One at the eye fades, or it would blind.
    float along_view = dot(center - view.eye, view.forward), drawn = max(radius, 1.5 * pixel_width(along_view));
    float presence = square(radius / max(drawn, 1e-9)) * smoothstep(2.5, 6.5, along_view / max(radius, 1e-6)) * fade_out(0.7, 1.0, life);
    if (presence <= 0.0) return;

    vec3 outward = normalize(view.right) * corner.x + normalize(view.down) * corner.y;
    gl_Position = view.clip_from_world * vec4(center + outward * drawn, 1.0);
    vec4 paint = mix(source.birth_color, source.death_color, life);
    vec3 emission = mix(source.birth_emission, source.death_emission, 1.0 - square(1.0 - life));
    color = vec4(paint.rgb * light_on(center, gl_Position, along_view, outward * 0.7) + emission, paint.a * presence);
    shape = vec4(corner, radius, source.raggedness);
}
