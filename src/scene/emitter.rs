//! Particles.

use glam::{Vec3, Vec4};

/// Round, soft particles. Where each is follows from the scene's time alone, so an emitter needs no updating, and
/// costs the CPU the same whatever its count.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Emitter {
    /// How many particles; at most [`Self::MAX_COUNT`].
    pub count: u32,
    /// Picks the pattern.
    pub seed: u32,
    /// The times at which the first and the last are born.
    pub times: [f64; 2],
    /// Where the first and the last are born.
    pub path: [Vec3; 2],
    /// Each is born up to these two offsets, either way, from the path.
    pub spans: [Vec3; 2],
    /// The longest that one lives, in seconds. The shortest is half that.
    pub lifetime: f32,
    /// Each is born again `lifetime` after its last birth, for ever.
    pub repeats: bool,
    /// What they all start with.
    pub velocity: Vec3,
    /// The most speed that each gets besides, in a direction of its own.
    pub spread: f32,
    /// Gravity, buoyancy or wind.
    pub acceleration: Vec3,
    /// The share of its velocity that one loses in a second, as a rate.
    pub drag: f32,
    /// At birth and at death. Each particle has from half of this to all of it.
    pub radii: [f32; 2],
    /// The colour and opacity of its middle, at birth and at death. It is lit like a surface of that colour.
    pub colors: [Vec4; 2],
    /// The light that it gives off at birth and at death, in cd/m².
    pub emissions: [Vec3; 2],
    /// From 0 for smooth spots to 1 for ragged puffs.
    pub raggedness: f32,
}

builders! {
    Emitter:
    count: u32,
    seed: u32,
    times: [f64; 2],
    path: [Vec3; 2],
    spans: [Vec3; 2],
    lifetime: f32,
    repeats: bool,
    velocity: Vec3,
    spread: f32,
    acceleration: Vec3,
    drag: f32,
    radii: [f32; 2],
    colors: [Vec4; 2],
    emissions: [Vec3; 2],
    raggedness: f32,
}

impl Emitter {
    /// The most particles that one emitter can have.
    pub const MAX_COUNT: u32 = 1 << 20;

    /// `count` white specks that are all born at one place and time, and stay there for a second.
    pub fn new(count: u32, place: Vec3, time: f64) -> Self {
        Self {
            count,
            seed: time.to_bits() as u32 ^ (time.to_bits() >> 32) as u32 ^ place.x.to_bits(),
            times: [time; 2],
            path: [place; 2],
            spans: [Vec3::ZERO; 2],
            lifetime: 1.0,
            repeats: false,
            velocity: Vec3::ZERO,
            spread: 0.0,
            acceleration: Vec3::ZERO,
            drag: 0.0,
            radii: [0.1; 2],
            colors: [Vec4::ONE; 2],
            emissions: [Vec3::ZERO; 2],
            raggedness: 0.0,
        }
    }

    /// Whether any of its particles can be alive at `time`.
    pub fn is_alive(&self, time: f64) -> bool {
        time >= self.times[0] && (self.repeats || time < self.times[1] + f64::from(self.lifetime))
    }
}
