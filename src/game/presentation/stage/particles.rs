//! What each effect looks like.

use glam::{Vec3, Vec4};

use super::effects::WALL_COLOR;
use crate::{
    game::{
        movement::{TICK_SECONDS, at_height, events::Effect},
        rules::cutscenes::{Ending, TakeOff},
    },
    scene::Emitter,
    world::{
        SEA_LEVEL, Surface, ease,
        layout::{self, Causeway},
    },
};

/// The luminance of a spark, which has to show in daylight.
const SPARK: f32 = 16_000.0;
const GOLD: Vec3 = Vec3::new(1.0, 0.45, 0.04);
/// The drift that the wind gives to smoke.
const BREEZE: Vec3 = Vec3::new(0.94, 0.0, 0.34);

pub fn emitters(effect: Effect, place: Vec3, time: f64) -> Vec<Emitter> {
    let new = |count| Emitter::new(count, place, time);
    match effect {
        Effect::Step(Surface::Sand | Surface::Water) | Effect::Spray(..) => vec![dust(effect, new(6))],
        Effect::Step(_) | Effect::Failed | Effect::Note(_) => Vec::new(),
        Effect::Bump => {
            vec![dust(Effect::Spray(Surface::Dirt, Vec3::Y * 6.0), new(30).with_spans([Vec3::X, Vec3::Z]))]
        }
        Effect::Contrail(from) => vec![
            new(18)
                .with_times([time - f64::from(TICK_SECONDS), time])
                .with_path([from, place])
                .with_lifetime(2.4)
                .with_spread(0.04)
                .with_radii([0.05, 0.34])
                .with_colors([Vec4::new(0.8, 0.9, 1.0, 0.12), Vec4::new(1.0, 1.0, 1.0, 0.0)])
                .with_emissions([Vec3::splat(1500.0); 2]),
        ],
        Effect::WallDissolves(way) => vec![dissolving(way, time)],
        Effect::Won => vec![sparks(new(900), GOLD, 0.13).with_spread(16.0)],
        Effect::Ring(velocity) => {
            vec![sparks(new(500), Vec3::new(0.1, 1.0, 0.25), 0.2).with_velocity(velocity * 1.3).with_spread(46.0)]
        }
        Effect::Prize(velocity) => {
            // The aircraft soon leaves it behind, so that it hides nothing of what lies ahead.
            let burst = sparks(new(520), GOLD, 0.15)
                .with_velocity(velocity * 0.75)
                .with_spread(24.0)
                .with_drag(2.6)
                .with_emissions([Vec3::new(3.0, 1.7, 0.35) * SPARK, GOLD * SPARK]);
            vec![
                burst,
                // A glow round the sparks.
                burst
                    .with_seed(!burst.seed)
                    .with_count(90)
                    .with_spread(24.0)
                    .with_radii([0.75, 0.4])
                    .with_colors([Vec4::W * 0.05; 2])
                    .with_emissions([Vec3::new(9.0, 3.2, 0.3) * SPARK, GOLD * SPARK]),
            ]
        }
        Effect::Explosion(velocity) => explosion(new(1).with_velocity(velocity * 0.5)).into(),
    }
}

/// In a bank the camera runs along a contrail, which would white out the view. So it thins end on, and close by.
pub fn contrail_seen_from(mut stretch: Emitter, eye: Vec3) -> Emitter {
    let (way, offset) = ((stretch.path[1] - stretch.path[0]).normalize_or_zero(), stretch.path[0] - eye);
    let side_on = way.cross(offset.normalize_or_zero()).length();
    stretch.colors[0].w *= (2.5 * side_on).min(1.0) * ease(1.0, 7.0, offset.length());
    stretch
}

/// They fly apart, slow in the air, sink, cool and shrink.
fn sparks(emitter: Emitter, color: Vec3, radius: f32) -> Emitter {
    emitter
        .with_lifetime(1.9)
        .with_acceleration(Vec3::NEG_Y * 5.0)
        .with_drag(1.6)
        .with_radii([radius, radius * 0.4])
        .with_colors([(color * 0.2).extend(0.95); 2])
        .with_emissions([color.lerp(Vec3::ONE, 0.05) * SPARK, color * color * SPARK * 0.4])
}

fn dust(effect: Effect, emitter: Emitter) -> Emitter {
    let (surface, velocity, size) = match effect {
        Effect::Spray(surface, velocity) => (surface, velocity * 0.18, (velocity.length() / 12.0).min(1.0)),
        Effect::Step(surface) => (surface, Vec3::ZERO, 0.22),
        _ => (Surface::Dirt, Vec3::ZERO, 1.0),
    };
    let (color, rise) = match surface {
        Surface::Sand => (Vec3::new(0.85, 0.55, 0.3), 0.1),
        Surface::Water => (Vec3::splat(0.9), -4.0),
        _ => (Vec3::new(0.5, 0.38, 0.25), 0.25),
    };
    emitter
        .with_count(emitter.count / if size > 0.3 { 3 } else { 1 })
        .with_path(emitter.path.map(|place| place + Vec3::Y * 0.2 * size))
        .with_lifetime(0.7 + 0.9 * size)
        .with_velocity(velocity + Vec3::Y * (0.3 + size))
        .with_spread(0.3 + size)
        .with_acceleration(BREEZE * 0.6 + Vec3::Y * rise)
        .with_drag(2.0)
        .with_radii([0.25 * size, 0.95 * size])
        .with_colors([color.extend(0.13), color.extend(0.0)])
        .with_raggedness(0.8)
}

/// Motes lift off the whole wall, from its top down, as it sinks.
fn dissolving(way: Causeway, time: f64) -> Emitter {
    let [top, foot] = [0.85, 0.1].map(|share| at_height(way.gate(), SEA_LEVEL + Causeway::WALL_SIZE.y * share));
    sparks(Emitter::new(16_000, top, time), WALL_COLOR, 0.03)
        .with_times([time, time + 1.0])
        .with_path([top, foot])
        .with_spans([at_height(way.outward().perp(), 0.0) * Causeway::WALL_SIZE.x / 2.0, Vec3::Y * 1.5])
        .with_spread(1.3)
        .with_acceleration(BREEZE + Vec3::Y * 2.2)
        .with_lifetime(2.6)
}

/// A fireball, the smoke that it leaves, and burning scraps.
fn explosion(emitter: Emitter) -> [Emitter; 3] {
    let puffs = emitter.with_drag(2.4).with_raggedness(0.9);
    let fire = puffs
        .with_count(110)
        .with_lifetime(1.3)
        .with_spread(14.0)
        .with_acceleration(Vec3::Y * 4.0)
        .with_radii([0.8, 2.6])
        .with_colors([Vec4::new(0.1, 0.05, 0.02, 0.9), Vec4::new(0.03, 0.03, 0.03, 0.4)])
        .with_emissions([Vec3::new(1.6, 0.55, 0.08) * SPARK, Vec3::new(0.03, 0.002, 0.0) * SPARK]);
    let smoke = puffs
        .with_count(70)
        .with_seed(!emitter.seed)
        .with_times([emitter.times[0] + 0.15, emitter.times[0] + 0.5])
        .with_lifetime(5.0)
        .with_spread(11.0)
        .with_acceleration(BREEZE * 2.0 + Vec3::Y * 3.5)
        .with_radii([1.0, 3.6])
        .with_colors([Vec4::new(0.04, 0.035, 0.03, 0.75), Vec4::new(0.2, 0.2, 0.2, 0.0)]);
    let scraps = sparks(emitter, Vec3::new(1.0, 0.4, 0.05), 0.13)
        .with_count(600)
        .with_seed(emitter.seed.rotate_left(9))
        .with_spread(34.0);
    [fire, smoke, scraps]
}

/// Smoke streams from the falling aircraft. `time` is that of the scene.
pub fn fall_smoke(fall: &Ending, time: f64) -> impl Iterator<Item = Emitter> {
    const STRIDE: f32 = 0.25;
    let (began, latest) = (time - f64::from(fall.0), (fall.0 / STRIDE) as u32);
    (latest.saturating_sub(12)..=latest).filter(|stretch| *stretch > 12).map(move |stretch| {
        let seconds = [stretch, stretch + 1].map(|end| end as f32 * STRIDE);
        let path = seconds.map(|it| Ending(it).aircraft().transform().transform_point3(Vec3::NEG_Z * 2.0));
        Emitter::new(22, path[0], time)
            .with_seed(stretch << 8)
            .with_times(seconds.map(|it| began + f64::from(it)))
            .with_path(path)
            .with_lifetime(3.0)
            .with_spread(0.8)
            .with_radii([0.25, 1.7])
            .with_colors([Vec4::new(0.05, 0.05, 0.06, 0.3), Vec4::new(0.25, 0.27, 0.3, 0.0)])
            .with_raggedness(0.9)
    })
}

/// It rises from the wreck's nose for as long as that is a wreck.
/// What the propeller's wash raises from the strip, until the aircraft is off it.
pub fn take_off_dust(run: &TakeOff, time: f64) -> impl Iterator<Item = Emitter> {
    const STRIDE: f32 = 0.3;
    let began = time - f64::from(run.0);
    (3..=((run.0 / STRIDE) as u32).min(19)).map(move |stretch| {
        let seconds = [stretch, stretch + 1].map(|end| end as f32 * STRIDE);
        let path =
            seconds.map(|it| (TakeOff(it).aircraft().position + Vec3::X * 1.5).with_y(layout::MEADOW_HEIGHT + 0.3));
        Emitter::new(14, path[0], time)
            .with_seed(stretch << 8)
            .with_times(seconds.map(|it| began + f64::from(it)))
            .with_path(path)
            .with_spans([Vec3::Z * 1.6, Vec3::ZERO])
            .with_lifetime(3.0)
            .with_velocity(Vec3::new(3.0, 1.0, 0.0))
            .with_spread(1.2)
            .with_drag(1.0)
            .with_radii([0.3, 1.5])
            .with_colors([Vec4::new(0.8, 0.62, 0.42, 0.2), Vec4::new(0.8, 0.68, 0.5, 0.0)])
            .with_raggedness(0.9)
    })
}

pub fn wreck_smoke() -> Emitter {
    const LIFETIME: f32 = 7.0;
    let nose = layout::parked_aircraft(true).transform_point3(Vec3::new(0.0, 0.35, -2.0));
    Emitter::new(75, nose, 0.0)
        .with_times([-2.0 * f64::from(LIFETIME), -f64::from(LIFETIME)])
        .with_lifetime(LIFETIME)
        .with_repeats(true)
        .with_velocity(Vec3::Y * 0.7)
        .with_spread(0.3)
        .with_acceleration(BREEZE * 0.4 + Vec3::Y * 0.55)
        .with_drag(0.6)
        .with_radii([0.1, 1.15])
        .with_colors([Vec4::new(0.05, 0.06, 0.08, 0.4), Vec4::new(0.2, 0.27, 0.38, 0.0)])
        .with_raggedness(1.0)
}
