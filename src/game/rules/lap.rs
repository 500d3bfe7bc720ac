//! Times laps of the lake, either way round.

use serde::Serialize;

use crate::{
    game::movement::{TICK_SECONDS, car::Car},
    world::Road,
};

/// The share of the way round at which a lap begins and ends.
pub const LINE: f32 = 0.86;
/// A lap is given up this many metres from the track's middle.
const STRAY: f32 = 9.0;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Laps {
    /// While one is being timed: its seconds, and the share of the way round that has been driven, with its sign.
    pub running: Option<(f32, f32)>,
    /// Seconds that the last took, and the best of this drive.
    pub last: Option<f32>,
    pub best: Option<f32>,
}

impl Laps {
    /// Returns whether a lap has just ended.
    pub fn step(&mut self, road: &Road, car: &Car) -> bool {
        if road.distance(car.position) > STRAY {
            self.running = None;
            return false;
        }
        let (seconds, driven) = self.running.unwrap_or_default();
        let gained = (road.share_at(car.position) - LINE - driven + 0.5).rem_euclid(1.0) - 0.5;
        let (seconds, driven) = (seconds + TICK_SECONDS, driven + gained);
        let is_setting_off = gained.abs() < 0.005 && car.speed.abs() > 0.1;
        self.running = (self.running.is_some() || is_setting_off).then_some((seconds, driven));
        let has_ended = self.running.is_some() && driven.abs() >= 1.0;
        if has_ended {
            self.running = Some((0.0, driven - driven.signum()));
            (self.last, self.best) = (Some(seconds), Some(self.best.unwrap_or(seconds).min(seconds)));
        }
        has_ended
    }
}
