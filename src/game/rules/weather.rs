//! The time of day and the fog, which the player can set moving.

use serde::Serialize;

use crate::game::movement::TICK_SECONDS;

/// Seconds for the drifting sun to go once round.
const DAY_SECONDS: f32 = 240.0;
const FOG_SECONDS: f32 = 4.0;
/// Times of day, with or without fog: evening, sunset, night, morning and a foggy afternoon.
const WEATHERS: [(f32, bool); 5] = [(0.0, false), (0.047, false), (0.22, false), (0.66, false), (0.95, true)];

#[derive(Clone, Debug, Default, Serialize)]
pub struct Weather {
    pub is_drifting: bool,
    pub is_foggy: bool,
    /// The share of a day that the sun has drifted.
    pub drift: f32,
    /// From 0 to 1.
    pub fog: f32,
    /// From 0 to 1: how far night and fog have fallen for a trial, whatever the time of day.
    pub dusk: f32,
    /// Which of [`WEATHERS`] was last picked, and whether the sun has yet to get there.
    picked: (usize, bool),
}

impl Weather {
    /// Hurries on to the next of a few kinds of weather.
    pub fn change(&mut self) {
        self.picked = ((self.picked.0 + 1) % WEATHERS.len(), true);
        (self.is_foggy, self.is_drifting) = (WEATHERS[self.picked.0].1, false);
    }

    pub fn step(&mut self, is_dusk: bool) {
        self.dusk = (self.dusk + if is_dusk { TICK_SECONDS } else { -TICK_SECONDS } / FOG_SECONDS).clamp(0.0, 1.0);
        if let (weather, true) = self.picked {
            let ahead = (WEATHERS[weather].0 - self.drift).rem_euclid(1.0);
            (self.drift, self.picked.1) = (self.drift + ahead * 2.0 * TICK_SECONDS, ahead > 1e-3);
        }
        self.drift = (self.drift + f32::from(self.is_drifting) * TICK_SECONDS / DAY_SECONDS).fract();
        self.fog = (self.fog + if self.is_foggy { TICK_SECONDS } else { -TICK_SECONDS } / FOG_SECONDS).clamp(0.0, 1.0);
    }
}
