//! The rules. [`Game::step`] advances one fixed tick from the player's input and nothing else, so the same
//! seed and inputs always give the same state.

mod shots;
mod snapshot;
mod stage;
#[cfg(test)]
mod tests;
mod walker;

use std::sync::Arc;

use fastrand::Rng;
use glam::{Vec2, Vec3, Vec3Swizzles};
pub use shots::{Shot, ShotPlayer};
pub use snapshot::Snapshot;
pub use stage::Stage;

use self::walker::Walker;
use crate::{scene::Footprint, world::World};

pub const TICKS_PER_SECOND: u32 = 60;
const TICK_SECONDS: f32 = 1.0 / TICKS_PER_SECOND as f32;

/// A pillar lights up while the player is within this distance.
const PILLAR_REACH: f32 = 3.0;
/// Seconds for a pillar to light up, and to go dark again.
const PILLAR_RISE: f32 = 0.6;
const PILLAR_FALL: f32 = 12.0;

/// What the player does during one tick.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Input {
    /// To the right and forward, each from -1 to 1.
    pub movement: Vec2,
    pub run: bool,
    /// Radians to turn: to the right, and up.
    pub look: Vec2,
}

/// Something that happens once, and must not be lost when a snapshot is skipped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Footstep(Footprint),
    PillarLit,
}

impl Event {
    /// What a report calls it; none for those too common to list.
    pub fn name(&self) -> Option<&'static str> {
        match self {
            Self::Footstep(_) => None,
            Self::PillarLit => Some("pillar_lit"),
        }
    }
}

pub struct Game {
    world: Arc<World>,
    rng: Rng,
    ticks: u64,
    walker: Walker,
    /// For each pillar, from 0 to 1.
    glows: Vec<f32>,
}

impl Game {
    pub fn new(world: Arc<World>, seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            ticks: 0,
            walker: Walker::new(&world),
            glows: vec![0.0; world.pillars.len()],
            world,
        }
    }

    pub fn step(&mut self, input: Input) -> Vec<Event> {
        self.ticks += 1;
        let time = self.seconds();
        let mut events = Vec::from_iter(self.walker.step(&self.world, input, time, &mut self.rng).map(Event::Footstep));
        for (pillar, glow) in self.world.pillars.iter().zip(&mut self.glows) {
            let is_near = pillar.foot.xz().distance(self.walker.position) < PILLAR_REACH;
            events.extend((is_near && *glow == 0.0).then_some(Event::PillarLit));
            *glow = (*glow + TICK_SECONDS / if is_near { PILLAR_RISE } else { -PILLAR_FALL }).clamp(0.0, 1.0);
        }
        events
    }

    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    pub fn seconds(&self) -> f64 {
        self.ticks as f64 / f64::from(TICKS_PER_SECOND)
    }

    /// Where the player's feet are.
    pub fn player_position(&self) -> Vec3 {
        self.world.on_ground(self.walker.position)
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { time: self.seconds(), eye: self.walker.eye(), gaze: self.walker.gaze, glows: self.glows.clone() }
    }

    /// FNV-1a over everything that a later tick can depend on.
    pub fn state_hash(&self) -> u64 {
        let floats = self.walker.state().into_iter().chain(self.glows.iter().copied());
        let words = [self.ticks, self.rng.get_seed()].into_iter().chain(floats.map(|value| value.to_bits().into()));
        words
            .flat_map(u64::to_le_bytes)
            .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
    }
}
