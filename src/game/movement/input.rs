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
    /// In a vehicle, `look` turns the camera.
    #[serde(skip_serializing_if = "is_default")]
    pub looks_around: bool,
    /// On the sky run, from -1 for slower to 1 for faster.
    #[serde(skip_serializing_if = "is_default")]
    pub throttle: f32,
    /// Notches of the wheel; more is nearer.
    #[serde(skip_serializing_if = "is_default")]
    pub zoom: f32,
    #[serde(skip_serializing_if = "is_default")]
    pub command: Option<Command>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Command {
    /// On the sky run it changes the weather.
    Hint,
    Start,
    Reset,
    /// On foot it jumps, in the car it switches the headlights, and on the sky run it starts.
    Skip,
    ResetZoom,
    DriftSun,
    Fog,
    FreeCamera,
    /// Picks a goal on the map, by its number.
    Goal(u8),
    /// This and the rest are cheats.
    Fly,
    TakeOff,
    Ending,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Input {
    pub const NONE: Self = Self {
        movement: Vec2::ZERO,
        run: false,
        look: Vec2::ZERO,
        looks_around: false,
        throttle: 0.0,
        zoom: 0.0,
        command: None,
    };

    pub const fn command(command: Command) -> Self {
        Self { command: Some(command), ..Self::NONE }
    }

    /// Within range, even from an edited replay. Adding zero makes -0 the 0 that a replay would store.
    pub(in crate::game) fn sanitized(self) -> Self {
        let within =
            |vector: Vec2, most: f32| vector.map(|it| if it.is_nan() { 0.0 } else { it.clamp(-most, most) + 0.0 });
        let [throttle, zoom] =
            [(self.throttle, 1.0), (self.zoom, 20.0)].map(|(value, most)| within(Vec2::splat(value), most).x);
        Self { movement: within(self.movement, 1.0), look: within(self.look, 10.0), throttle, zoom, ..self }
    }
}
