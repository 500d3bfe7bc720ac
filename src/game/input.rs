//! All that a player can do in one tick. Replays store these, so their names are a file format.

use glam::Vec2;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Input {
    /// To the right and forward, each from -1 to 1. In flight, yaw and throttle.
    #[serde(skip_serializing_if = "is_default")]
    pub movement: Vec2,
    #[serde(skip_serializing_if = "is_default")]
    pub run: bool,
    /// Radians to turn: to the right, and up.
    #[serde(skip_serializing_if = "is_default")]
    pub look: Vec2,
    /// In flight, `look` turns the camera rather than the aircraft.
    #[serde(skip_serializing_if = "is_default")]
    pub looks_around: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub command: Option<Command>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Command {
    Hint,
    Start,
    Reset,
    Skip,
    DriftSun,
    Fog,
    /// This and the rest are cheats.
    Fly,
    FreeCamera,
    TakeOff,
    Ending,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Input {
    pub fn command(command: Command) -> Self {
        Self { command: Some(command), ..Self::default() }
    }

    /// Within range, even from an edited replay. Adding zero makes -0 the 0 that a replay would store.
    pub(super) fn sanitized(self) -> Self {
        let within =
            |vector: Vec2, most: f32| vector.map(|it| if it.is_nan() { 0.0 } else { it.clamp(-most, most) + 0.0 });
        Self { movement: within(self.movement, 1.0), look: within(self.look, 10.0), ..self }
    }
}
