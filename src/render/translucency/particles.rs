//! Particles, placed by the vertex shader from their emitter and their number, and sorted with all else that is translucent.

use glam::{Vec3, Vec4};

use crate::{
    graph::{Buffer, Draw},
    render::{context::FrameContext, view::region::Region},
    scene::{Emitter, Scene},
    shader_struct,
};

/// An emitter of no more particles than this keeps them all at every quality.
const FEW: u32 = 8;

shader_struct! {
    pub struct Source {
        first_place: Vec3,
        first_age: f32,
        last_place: Vec3,
        last_age: f32,
        span_u: Vec3,
        lifetime: f32,
        span_v: Vec3,
        repeats: u32,
        velocity: Vec3,
        spread: f32,
        acceleration: Vec3,
        drag: f32,
        birth_color: Vec4,
        death_color: Vec4,
        birth_emission: Vec3,
        birth_radius: f32,
        death_emission: Vec3,
        death_radius: f32,
        count: u32,
        seed: u32,
        raggedness: f32,
        _pad: f32,
    }
}

/// The emitters in view. Each is an instance, and those whose counts round up to the same power of two share a draw.
pub struct Particles {
    pub emitters: Buffer<Source>,
    pub draws: Vec<Draw>,
    /// Whether the scene has any, in view or not.
    pub has_emitters: bool,
    pub region: Region,
}

impl Particles {
    pub fn cull(cx: &mut FrameContext<'_>) -> Self {
        let (scene, lens, settings) = (cx.scene, &cx.view.lens, cx.settings);
        let frustum = lens.frustum_from(0.0);
        let is_seen = |it: &&Emitter| {
            settings.is_warm_up || (it.is_alive(scene.time) && frustum.touches_sphere(bounding_sphere(it)))
        };
        let mut sources: Vec<_> = scene.emitters.iter().filter(is_seen).map(|emitter| pack(emitter, scene)).collect();
        for source in sources.iter_mut().filter(|source| !settings.is_detailed && source.count > FEW) {
            // Each stands for two, one behind the other.
            source.count /= 2;
            [&mut source.birth_color.w, &mut source.death_color.w].into_iter().for_each(|it| *it *= 2.0 - *it);
        }
        let slots = |source: &Source| source.count.next_power_of_two();
        sources.sort_by_key(slots);
        let mut first = 0;
        let draws = sources.chunk_by(|one, next| slots(one) == slots(next)).map(|alike| {
            let instances = first..first + alike.len() as u32;
            first = instances.end;
            Draw { instances, ..Draw::vertices(6 * alike.iter().fold(0, |most, source| source.count.max(most))) }
        });
        Self {
            has_emitters: !scene.emitters.is_empty(),
            // A particle's square reaches beyond its radius, and a tiny one is drawn larger.
            region: Region::around(
                lens,
                scene.emitters.iter().filter(is_seen).map(|it| {
                    let sphere = bounding_sphere(it);
                    sphere
                        + Vec4::W
                            * (0.5 * it.radii[0].max(it.radii[1])
                                + 3.0 * lens.pixel_angle * lens.lod_distance(lens.eye.distance(sphere.truncate())))
                }),
            ),
            draws: draws.collect(),
            emitters: cx.graph.upload("particles.emitters", &sources),
        }
    }
}

fn bounding_sphere(emitter: &Emitter) -> Vec4 {
    let Emitter { path: [first, last], spans: [u, v], lifetime, radii, .. } = *emitter;
    let coasting = lifetime.min(emitter.drag.max(1e-6).recip());
    let flight = (emitter.velocity.length() + emitter.spread + emitter.acceleration.length() * lifetime) * coasting;
    first.midpoint(last).extend(first.distance(last) / 2.0 + u.length() + v.length() + flight + radii[0].max(radii[1]))
}

fn pack(emitter: &Emitter, scene: &Scene) -> Source {
    let (lifetime, exposure) = (emitter.lifetime.max(1e-3), scene.camera.exposure());
    // Whole cycles are taken off, or an old emitter's ages would grow coarse.
    let cycles = if emitter.repeats {
        ((scene.time - emitter.times[0].max(emitter.times[1])) / f64::from(64.0 * lifetime)).floor().max(0.0)
    } else {
        0.0
    };
    let [first_age, last_age] =
        emitter.times.map(|time| (scene.time - time - cycles * f64::from(64.0 * lifetime)) as f32);
    Source {
        first_place: emitter.path[0],
        first_age,
        last_place: emitter.path[1],
        last_age,
        span_u: emitter.spans[0],
        lifetime,
        span_v: emitter.spans[1],
        repeats: emitter.repeats.into(),
        velocity: emitter.velocity,
        spread: emitter.spread,
        acceleration: emitter.acceleration,
        drag: emitter.drag.max(0.0),
        birth_color: emitter.colors[0],
        death_color: emitter.colors[1],
        birth_emission: emitter.emissions[0] * exposure,
        birth_radius: emitter.radii[0],
        death_emission: emitter.emissions[1] * exposure,
        death_radius: emitter.radii[1],
        count: emitter.count.min(Emitter::MAX_COUNT),
        seed: emitter.seed,
        raggedness: emitter.raggedness,
        _pad: 0.0,
    }
}

#[test]
fn taking_off_cycles_leaves_no_particle_of_an_old_emitter_unborn() {
    for (times, time) in [[-3.0, -12.0], [-12.0, -3.0]].into_iter().flat_map(|it| (0..600).map(move |time| (it, time)))
    {
        let emitter = Emitter { times, lifetime: 3.0, repeats: true, ..Emitter::new(1, Vec3::ZERO, 0.0) };
        let source = pack(&emitter, &Scene { time: time.into(), ..Scene::default() });
        for (age, birth) in [source.first_age, source.last_age].into_iter().zip(times) {
            let taken_off = f64::from(time) - birth - f64::from(age);
            assert!((0.0..210.0).contains(&age) && taken_off % 3.0 == 0.0, "{age} at {time}");
        }
    }
}
