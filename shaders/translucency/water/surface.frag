#version 450
// The surface of water: its reflection, its refraction, its glitter and its foam.
#define SCALARIZES_LIGHTS
#include <lighting/lighting.glsl>
#include "body.glsl"
#include "medium.glsl"
#include "ssr.glsl"

// Slope along each way, with a variance of a sixteenth round one half; then two cellular noises.
layout(binding = 12) uniform sampler2D ripple_map;

// Off, the shorter waves only roughen it, and there are fewer ripples, no caustics and no glints of lamps.
layout(constant_id = 10) const bool IS_DETAILED = true;

layout(location = 0) in vec4 shift_and_deepening;
layout(location = 1) flat in vec3 skylight;

layout(location = 0) out vec4 out_color;
// As `submerged.glsl` reads it.
layout(location = 1) out vec4 out_layer;

// As in `water/waves.rs`.
const float RIPPLE_TEXELS = 256.0;

struct Chop {
    vec2 slope;
    // Of the slopes that are too fine for the pixel.
    float variance;
    // How hard the waves are pressed together: above zero on crests.
    float crest;
};

vec4 ripple_texel(vec2 point, float size, float footprint) {
    return textureLod(ripple_map, point / size, quick_log2(footprint * (RIPPLE_TEXELS / size)));
}

void add_ripples(inout Chop chop, vec2 point, float footprint, float size, vec2 turn, float strength) {
    vec2 way = body.direction * turn.x + vec2(-body.direction.y, body.direction.x) * turn.y;
    mat2 axes = mat2(way, -way.y, way.x);
    // A whole number of tiles goes by before the time wraps round.
    float speed = round(200.0 / sqrt(size)) * 8.0 / 8192.0;
    // From afar they average out.
    float kept = fade_out(0.08, 0.2, footprint / size);
    if (kept > 0.0) chop.slope += axes * (ripple_texel(point * axes - vec2(fract(view.time * speed) * size, 0.0), size, footprint).xy - 0.5) * 4.0 * strength * kept;
    chop.variance += square(strength) * smoothstep(-7.0, -2.0, quick_log2(footprint / size));
}

Chop chop_at(vec2 point, float depth, vec2 dx, vec2 dy, float footprint) {
    Chop chop = Chop(vec2(0.0), 0.0, 0.0);
    float share = swell_share(depth);
    vec2 groups = wave_groups(point);
    for (int index = 0; index < WAVES; index++) {
        vec4 wave = body.waves[index];
        vec2 here = wave_at(index, point, groups);
        // The radians that it runs through in a pixel. It fades between about a half and two.
        vec2 stride = vec2(dot(wave.xy, dx), dot(wave.xy, dy)), slope = wave.xy * wave.z;
        float kept = IS_DETAILED || index < 5 ? square(saturate(1.13 - 0.27 * dot(stride, stride))) : 0.0;
        vec2 turn = cos_sin_of_turns(here.x) * (kept * here.y);
        chop.slope -= slope * turn.y;
        chop.crest += length(slope) * turn.x;
        chop.variance += dot(slope, slope) * (1.0 - kept);
    }
    chop = Chop(chop.slope * share, chop.variance * 0.5 * square(share), chop.crest * CHOP * share);
    chop.slope /= max(1.0 - chop.crest, 0.4);
    // Gusts ruffle some stretches and leave others sleek.
    float strength = body.ripples * (0.75 + (0.3 * groups.x + 0.2 * groups.y) * fade_out(1.0, 6.0, footprint)) * mix(0.55, 1.0, share);
    add_ripples(chop, point, footprint, 19.0, vec2(0.94, -0.34), 0.55 * strength);
    add_ripples(chop, point, footprint, 4.3, vec2(0.87, 0.5), 0.7 * strength);
    if (IS_DETAILED) add_ripples(chop, point, footprint, 1.3, vec2(0.5, -0.87), 0.45 * strength);
    return chop;
}

// `amount`, from 0 to 1, thickens it from a lace to a sheet.
float foam_at(vec2 point, float footprint, float amount) {
    vec2 cells = ripple_texel(point, 2.9, footprint * 0.7).zw;
    float lace = 0.62 * cells.x + 0.38 * cells.y + 0.13 * noise(point * 1.1), blur = 0.05 + 0.3 * smoothstep(0.02, 0.3, footprint);
    float thickness = lace - 0.95 + 0.85 * amount;
    return smoothstep(-blur, blur, thickness) * saturate(0.45 + 1.7 * thickness + 0.5 * (cells.y - 0.5)) * smoothstep(0.0, 0.3, amount);
}

// The web of light that ripples focus on the bottom; about 1 on average.
float caustics_at(vec2 point, float footprint) {
    float time = view.time / 32.0;
    float one = ripple_texel(point + vec2(6.0, 0.0) * fract(time), 6.0, footprint).z;
    float other = ripple_texel(point.yx - vec2(0.0, 5.0) * fract(time), 5.0, footprint).z;
    return 0.72 + 2.6 * square(square(0.5 * (one + other)) * 1.3);
}

Brdf sheen(vec2 slope, float variance, ViewRay ray) {
    vec3 normal = normalize(vec3(-slope.x, 1.0, -slope.y));
    Brdf brdf = prepare_brdf(Surface(vec3(0.0), normal, sqrt(sqrt(0.0002 + 0.6 * variance)), 0.0, 1.0, vec3(0.0), false, false), -ray.direction);
    brdf.f0 = vec3(0.02);
    brdf.n_dot_v = max(brdf.n_dot_v, 0.1 + sqrt(variance));
    return brdf;
}

// A real glitter path is blinding. This one saturates into a soft band, and has sparks on it where a facet,
// drawn at random from those too fine to see, happens to mirror the sun.
vec3 glitter_at(Brdf broad, vec2 slope, float variance, ViewRay ray) {
    vec3 band = evaluate_brdf(broad, sky.to_sun), halfway = sky.to_sun - ray.direction;
    // No facet leans as far as it would have to.
    if (length(halfway.xz + slope * halfway.y) > (3.2 * sqrt(variance) + 0.15) * halfway.y) return 0.4 * band / (1.0 + 2.0 * band);
    vec2 cell = vec2(atan(ray.direction.x, ray.direction.z + 1e-9), ray.direction.y * 2.0) / (3.2 * view.pixel_angle);
    if (IS_ORTHOGRAPHIC) cell = ray.pixel * vec2(1.0, 2.0) / 3.2;
    vec2 facet = vec2(noise(cell + vec2(0.0, 2.5 * view.time)), noise(cell + vec2(37.0, -2.5 * view.time)));
    vec3 spark = evaluate_brdf(sheen(slope + facet * 2.2 * sqrt(variance), 0.0, ray), sky.to_sun);
    return 0.4 * band / (1.0 + 2.0 * band) + 0.5 * spark / (1.0 + 0.4 * spark) / (1.0 + ray.range / 500.0);
}

void main() {
    ViewRay ray = view_ray_to(gl_FragCoord.xy, gl_FragCoord.z);
    vec2 uv = gl_FragCoord.xy * view.pixel_size, point = ray.position.xz - shift_and_deepening.xy;
    vec2 dx = dFdx(point), dy = dFdy(point);
    float footprint = max(sqrt(sqrt(dot(dx, dx) * dot(dy, dy))), 1e-5), depth = depth_at(point);
    Chop chop = chop_at(point, depth, dx, dy, footprint);
    Surf surf = surf_at(point, depth);
    vec2 slope = chop.slope + surf.rise * shift_and_deepening.zw * fade_out(0.5, 2.0, footprint);
    vec3 normal = normalize(vec3(-slope.x, 1.0, -slope.y));
    float sunlight = HAS_SUN ? sunlight_at(ray.position, vec3(0.0, 1.0, 0.0), ray.along_view) : 0.0;
    Air air = air_along(ray);
    vec3 daylight = water_daylight(skylight, sunlight);

    // Ripples bend the ray aside, the farther the more water lies behind, but never onto something in front.
    float straight_z = backdrop_depth_at(uv), behind = view_depth(straight_z) - ray.along_view;
    vec2 bend = vec2(dot(slope, normalize(view.right).xz), -dot(slope, view.forward.xz + view.down.xz));
    vec2 bent_uv = uv + bend * (0.3 * min(behind, 1.5) / pixel_width(ray.along_view)) * view.pixel_size;
    float under = 1e3, thickness = min(behind * abs(view_ray(uv).y), 1e3);
    vec3 seen = vec3(0.0);
    if (straight_z > 0.0) {
        float bent_z = backdrop_depth_at(bent_uv);
        if (bent_z >= gl_FragCoord.z) {
            bent_uv = uv;
            bent_z = straight_z;
        }
        vec3 bottom = world_position(bent_uv, max(bent_z, 1e-9));
        under = min(abs(ray.position.y - bottom.y), 1e3);
        if (under < 0.9 * body.clarity) seen = max(textureLod(backdrop, bent_uv, 0.0).rgb - air.in_scatter, 0.0);
        float focus = sunlight * smoothstep(0.03, 0.5, under) * min(body.ripples * 10.0, 1.0) * fade_out(2.0, 8.0, under);
        if (IS_DETAILED && HAS_SUN && focus > 0.0) seen *= mix(1.0, caustics_at(mod(bottom.xz, 30.0) + slope * 0.6, footprint), focus);
    }
    // The straight ray runs on far beyond where a refracted one, bent steeply down, would meet the bottom. There
    // the seabed's own depth is the better measure, and a plain colour stands in for what is too deep to have been drawn.
    seen = mix(seen, body.bed_color * daylight * air.transmittance, smoothstep(0.5, 0.9, under / body.clarity));
    under = min(under, 1.1 * max(depth, 0.0) + 0.12 * min(under, body.clarity) + 0.1 * body.wave_height);
    vec3 left = water_transmittance(body.absorption, body.clarity, under, ray.direction);
    // Faces that tilt to the sun catch more of it, and it shines through thin crests.
    vec3 glow = body.color * water_daylight(skylight, sunlight * max(1.0 - 2.0 * dot(slope, sky.to_sun.xz), 0.3));
    glow += body.color.b * vec3(0.01, 0.045, 0.05) * sky.sun * sunlight * saturate(chop.crest * 2.0 + 0.15) * square(saturate(dot(ray.direction, sky.to_sun))) * min(body.wave_height, 1.0);
    vec3 refracted = mix(glow * air.transmittance, seen, left);

    // At a grazing angle only the facets that lean toward the eye are seen, and they mirror higher sky.
    float lean = sqrt(chop.variance) * 1.1, facing = abs(dot(normal, ray.direction));
    float fresnel = 0.02 + 0.98 * fifth_power(1.0 - saturate(facing + lean));
    // Calmer, or the images of things would break up into noise.
    vec3 calm = reflect(ray.direction, normalize(vec3(-slope.x, 2.5, -slope.y)));
    // At low no frames are averaged, and noise would stay as a stipple; the ripples then stagger the steps.
    float jitter = !IS_DETAILED ? saturate(0.4 + 6.0 * (slope.x + slope.y)) : interleaved_gradient_noise(gl_FragCoord.xy, view.noise_frame);
    vec4 traced = trace_ssr(vec3(uv, gl_FragCoord.z), vec3(calm.x, abs(calm.y), calm.z), max(lean - 0.05, 0.0), jitter);
    vec3 reflected = max(traced.rgb - air.in_scatter, 0.0) * traced.a, glitter = vec3(0.0);
    Brdf brdf = sheen(slope, chop.variance, ray);
    if (traced.a < 1.0) {
        vec3 reflection = reflect(ray.direction, normal);
        reflection = normalize(vec3(reflection.x, abs(reflection.y) + 1.6 * lean, reflection.z));
        // Leaning facets also blur the sky, until the clouds hardly show.
        reflected += mix(clouded_sky(reflection), sky_luminance(reflection), saturate(lean * 9.0) * 0.88) * air.transmittance * (1.0 - traced.a);
        glitter = glitter_at(brdf, slope, chop.variance, ray) * sky.sun * sunlight * (1.0 - traced.a);
    }
    if (IS_DETAILED) glitter += punctual_lights(brdf, ray.position, ray.pixel, ray.along_view);

    // Foam rides in on each crest and dissolves behind it, and gathers wherever the water runs thin.
    float scale = body.wave_height + 0.05, breaking = fade_out(0.5, 1.7, depth / scale + faded_noise(point * 0.11, depth < 2.2 * scale ? 0.5 : 0.0));
    float froth = breaking * (0.5 * exp(-surf.age * 3.0) + 0.45 * exp(-surf.age * 16.0) + 0.95 * smoothstep(0.97, 1.0, surf.age));
    froth = max(froth, 0.55 * fade_out(0.01, 0.09, thickness / scale) + 0.35 * fade_out(0.0, 0.6, thickness / scale));
    froth = max(froth, smoothstep(0.4, 0.75, chop.crest) * 0.7);
    float foam = 0.0;
    if (froth * body.foam > 0.01) {
        foam = foam_at(point + slope * 0.25, footprint, min(froth, 1.0) * body.foam) * 0.92;
        // At the very edge it thins out raggedly, or the shore would be a drawn line.
        foam *= smoothstep(0.0, 0.025, thickness - 0.012 * (1.0 + faded_noise(point * 2.3, float(thickness < 0.05))));
    }
    vec3 foam_color = daylight * 0.95 * air.transmittance;

    float presence = smoothstep(0.0, 0.012, thickness);
    // Spray hangs over open water, so its last two degrees melt into the sky. Not so where it mirrors a shore.
    float spray = square(saturate(1.0 + ray.direction.y / 0.04)) * saturate(ray.range * 0.12 * sqrt(chop.variance));
    float clear = 1.0 - 0.96 * spray * (1.0 - 0.85 * traced.a);
    vec3 own = mix(reflected * fresnel + glitter * air.transmittance, foam_color, foam) * presence + air.in_scatter;
    out_layer = vec4(min(mix(air_color(ray.direction), own, clear), HALF_MAX), mix(1.0, (1.0 - fresnel) * (1.0 - foam), presence) * clear);
    out_color = vec4(min(out_layer.rgb + out_layer.a * refracted, HALF_MAX), 1.0);
}
