//! The sun and the fog, which the player can set moving.

use glam::{FloatExt, Vec3};

use super::{TICK_SECONDS, pose::Gaze};
use crate::{scene::Sun, world::ease};

/// Seconds for the drifting sun to go once round.
const ROUND_SECONDS: f32 = 240.0;
const FOG_SECONDS: f32 = 4.0;
/// Low, and along the wind, so that it rakes the ripples and leaves the slip faces in shadow.
const EVENING: Gaze = Gaze { yaw: 3.203, pitch: 0.237 };

#[derive(Clone, Debug, Default)]
pub(super) struct Weather {
    pub is_drifting: bool,
    pub is_foggy: bool,
    /// The share of a round that the sun has drifted.
    drift: f32,
    /// From 0 to 1.
    fog: f32,
}

impl Weather {
    pub fn step(&mut self) {
        self.drift = (self.drift + f32::from(self.is_drifting) * TICK_SECONDS / ROUND_SECONDS).fract();
        self.fog = (self.fog + if self.is_foggy { TICK_SECONDS } else { -TICK_SECONDS } / FOG_SECONDS).clamp(0.0, 1.0);
    }

    /// From 0 in the evening to 1 at noon, which comes twice a round.
    fn daylight(&self) -> f32 {
        (self.drift * std::f32::consts::TAU).sin().powi(2)
    }

    pub fn sun(&self) -> Sun {
        let to_sun = Gaze {
            yaw: EVENING.yaw + self.drift * std::f32::consts::TAU,
            pitch: EVENING.pitch.lerp(0.85, self.daylight()),
        };
        let color = Vec3::new(1.0, 0.76, 0.52).lerp(Vec3::new(1.0, 0.96, 0.88), self.daylight());
        Sun { direction: -to_sun.direction(), color, lux: 30_000.0.lerp(70_000.0, self.daylight()), shadows: true }
    }

    pub fn ev100(&self) -> f32 {
        11.95.lerp(14.0, self.daylight().sqrt())
    }

    /// The air is clearer higher up, and a view from there is mostly through clear air.
    pub fn haze(&self, eye_height: f32) -> f32 {
        0.0008 / (1.0 + eye_height.max(0.0) / 45.0) * 24_f32.powf(ease(0.0, 1.0, self.fog))
    }
}
