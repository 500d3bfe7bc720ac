//! A camera that roams a paused game. It is no part of the game's state, so it is no cheat.

use super::snapshot::Snapshot;
use crate::game::{
    movement::{TICK_SECONDS, input::Input, pose::Eye},
    rules::Game,
};

/// Metres a second, and the same while running.
const SPEEDS: [f32; 2] = [5.0, 40.0];

pub struct Photographer(Eye);

impl Photographer {
    pub fn new(game: &Game) -> Self {
        Self(game.eye())
    }

    /// The throttle rises and sinks.
    pub fn step(&mut self, game: &Game, input: Input) {
        let (input, reach) = (input.sanitized(), SPEEDS[usize::from(input.run)] * TICK_SECONDS);
        self.0.position.y += input.throttle * reach;
        self.0.roam(&game.world, input, reach);
    }

    pub fn snapshot(&self, game: &Game) -> Snapshot {
        Snapshot { eye: self.0, is_photo: true, ..game.snapshot() }
    }
}
