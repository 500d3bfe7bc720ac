//! The time of day and the fog, which the player can set moving.

use std::f32::consts::{PI, TAU};

use glam::{FloatExt, Vec2, Vec3};

use super::{TICK_SECONDS, pose::Gaze, track::Track};
use crate::{
    scene::{Clouds, Fog, Scene, Sun},
    world::ease,
};

/// Seconds for the drifting sun to go once round.
const DAY_SECONDS: f32 = 240.0;
const FOG_SECONDS: f32 = 4.0;
/// Where the sun stands until it drifts: low, and along the wind, so that it rakes the ripples and leaves the
/// slip faces in shadow.
const EVENING: Gaze = Gaze { yaw: 3.203, pitch: 0.237 };
/// The sine of the sun's elevation swings this far about this mean, so nights are shorter than days.
const SWING: f32 = 0.56;
const MEAN_HEIGHT: f32 = 0.2;
/// By that sine: the sun's thousands of lux, and the exposure. An eye adapts by many stops at dusk, which would
/// blow out all that glows; so the exposure changes little, and the sun is turned up instead.
const ADAPTATION: Track = Track(&[
    (-0.2, [500.0, 10.2, 0.0]),
    (-0.09, [300.0, 10.3, 0.0]),
    (-0.02, [90.0, 11.2, 0.0]),
    (0.06, [48.0, 11.75, 0.0]),
    (0.235, [38.0, 12.0, 0.0]),
    (0.76, [52.0, 13.5, 0.0]),
]);
/// The share of a day at which a trial's night stands.
const DUSK: f32 = 0.15;
/// Times of day, with or without fog: evening, sunset, night, morning and a foggy afternoon.
const WEATHERS: [(f32, bool); 5] = [(0.0, false), (0.047, false), (0.22, false), (0.66, false), (0.95, true)];
const MOON_LUX: f32 = 6000.0;
const FOG: Fog = Fog { density: 0.022, level: 0.0, height: 36.0 };
/// The density of the mist that lies on the sea from dusk to dawn.
const MIST: f32 = 0.000_7;
/// This pattern and wind leave the islands in the evening sun for the first several minutes.
const CLOUDS: Clouds = Clouds {
    cover: 0.1155,
    base: 480.0,
    thickness: 800.0,
    cirrus: 0.45,
    wind: Vec2::new(0.8, 2.4),
    seed: 1,
    shadows: true,
};

#[derive(Clone, Debug, Default)]
pub(super) struct Weather {
    pub is_drifting: bool,
    pub is_foggy: bool,
    /// The share of a day that the sun has drifted.
    pub drift: f32,
    /// From 0 to 1.
    fog: f32,
    /// From 0 to 1: how far night and fog have fallen for a trial, whatever the time of day.
    dusk: f32,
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

    /// Sets the scene's sun, moon, exposure, clouds and fog.
    pub fn dress(&self, scene: &mut Scene) {
        let dusk = ease(0.0, 1.0, self.dusk);
        let turn = (self.drift + dusk * ((DUSK - self.drift + 0.5).rem_euclid(1.0) - 0.5)) * TAU;
        let height = MEAN_HEIGHT + SWING * (((EVENING.pitch.sin() - MEAN_HEIGHT) / SWING).acos() + turn).cos();
        let to_sun = Gaze { yaw: EVENING.yaw + turn, pitch: height.asin() };
        let to_moon = Gaze { yaw: to_sun.yaw + PI - 0.6, pitch: 0.3 - 0.7 * to_sun.pitch };
        let Vec3 { x: kilolux, y: ev100, .. } = ADAPTATION.at(height);
        let sun = Sun {
            direction: -to_sun.direction(),
            color: Vec3::new(1.0, 0.96, 0.9).lerp(Vec3::new(1.15, 0.8, 0.8), ease(0.2, 0.03, height)),
            lux: kilolux * 1000.0,
            shadows: true,
        };
        scene.moon = Some(Sun { direction: -to_moon.direction(), lux: MOON_LUX, ..sun.moon() });
        (scene.sun, scene.camera.ev100) = (Some(sun), ev100);
        scene.environment.clouds = Some(CLOUDS);
        // Cubed, since a little fog already hides the distance.
        let density = (MIST * ease(0.2, 0.03, height)).lerp(FOG.density, ease(0.0, 1.0, self.fog).max(dusk).powi(3));
        scene.environment.fog = Some(Fog { density, ..FOG });
    }
}
