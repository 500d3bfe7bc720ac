//! The view's rise from the player's eye to where a hint or a verdict is seen from, and its way back.

use std::f32::consts::TAU;

use glam::Vec2;
use serde::Serialize;

use super::{TICK_SECONDS, pose::Eye};
use crate::world::ease;

const SECONDS: f32 = 1.4;
/// Metres a second, on average. A long way takes longer.
const MOST_SPEED: f32 = 60.0;

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Overlook {
    eye: Eye,
    /// From 0 at the player's eye to 1.
    risen: f32,
    /// The radians to the right that lay between the two eyes at the last tick.
    turn: f32,
}

impl Overlook {
    pub fn step(&mut self, player: Eye, wanted: Option<Eye>) {
        self.eye = wanted.unwrap_or(self.eye);
        let is_under_way = self.risen > 0.0 && self.risen < 1.0;
        self.turn = if is_under_way { self.turn_from(player) } else { player.gaze.turn_to(self.eye.gaze) }.x;
        let step = if wanted.is_some() { TICK_SECONDS } else { -TICK_SECONDS }
            / SECONDS.max(player.position.distance(self.eye.position) / MOST_SPEED);
        self.risen = (self.risen + step).clamp(0.0, 1.0);
    }

    pub fn view(&self, player: Eye) -> Eye {
        if self.risen == 0.0 {
            return player;
        }
        let share = ease(0.0, 1.0, self.risen);
        Eye {
            position: player.position.lerp(self.eye.position, share),
            gaze: player.gaze.turned(self.turn_from(player) * share),
        }
    }

    /// Keeps to the way round that it began with. The shorter way changes sides when the player turns their back.
    fn turn_from(&self, player: Eye) -> Vec2 {
        let shortest = player.gaze.turn_to(self.eye.gaze);
        shortest + Vec2::X * ((self.turn - shortest.x) / TAU).round() * TAU
    }
}
