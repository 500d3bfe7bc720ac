//! The sky at each time of day: sun, moon, exposure, clouds and fog.

use std::f32::consts::{PI, TAU};

use glam::{FloatExt, Vec2, Vec3};

use crate::{
    game::{
        movement::{pose::Gaze, track::Track},
        rules::weather::Weather,
    },
    scene::{AutoExposure, Clouds, Fog, Scene, Sun},
    world::ease,
};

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
const MOON_LUX: f32 = 6000.0;
const FOG_DENSITY: f32 = 0.022;
const FOG_HEIGHT: f32 = 36.0;
/// The density of the mist that lies on the sea from dusk to dawn.
const MIST: f32 = 0.000_7;

/// This pattern and wind leave the islands in the evening sun for the first several minutes.
fn clouds() -> Clouds {
    Clouds::default()
        .with_cover(0.1155)
        .with_base(480.0)
        .with_thickness(800.0)
        .with_cirrus(0.45)
        .with_wind(Vec2::new(0.8, 2.4))
        .with_seed(1)
}

/// The time of day and the fog, as a photographer sets them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Conditions {
    /// From 0 to 24. The sun is highest at 12.
    pub hour: f32,
    /// From 0 to 1.
    pub fog: f32,
}

impl Conditions {
    pub(in crate::game) fn of(weather: &Weather) -> Self {
        let dusk = ease(0.0, 1.0, weather.dusk);
        let drift = weather.drift + dusk * ((DUSK - weather.drift + 0.5).rem_euclid(1.0) - 0.5);
        Self { hour: (evening_hour() + 24.0 * drift).rem_euclid(24.0), fog: ease(0.0, 1.0, weather.fog).max(dusk) }
    }
}

fn evening_hour() -> f32 {
    12.0 + ((EVENING.pitch.sin() - MEAN_HEIGHT) / SWING).acos() / TAU * 24.0
}

/// What the light of magic is multiplied by. By night it is turned down, or it would outshine all else.
pub fn glow(scene: &Scene) -> f32 {
    (1.6 * (scene.camera.ev100 - 12.0)).exp2().min(1.0)
}

/// Sets the scene's sun, moon, exposure, clouds and fog.
pub fn dress(Conditions { hour, fog }: Conditions, scene: &mut Scene) {
    let turn = (hour - evening_hour()) / 24.0 * TAU;
    let height = MEAN_HEIGHT + SWING * ((hour - 12.0) / 24.0 * TAU).cos();
    let to_sun = Gaze { yaw: EVENING.yaw + turn, pitch: height.asin() };
    let to_moon = Gaze { yaw: to_sun.yaw + PI - 0.6, pitch: 0.3 - 0.7 * to_sun.pitch };
    let Vec3 { x: kilolux, y: ev100, .. } = ADAPTATION.at(height);
    // The tint colours the whole sky: rose at sunset, and then blue, or the dusk would be red from end to end.
    let rose = Vec3::new(1.0, 0.96, 0.9).lerp(Vec3::new(1.15, 0.8, 0.8), ease(0.2, 0.03, height));
    let sun = Sun::default()
        .with_direction(-to_sun.direction())
        .with_color(rose.lerp(Vec3::new(0.75, 1.0, 1.25), ease(0.03, -0.025, height)))
        .with_lux(kilolux * 1000.0);
    scene.moon = Some(sun.moon().with_direction(-to_moon.direction()).with_lux(MOON_LUX));
    scene.sun = Some(sun);
    scene.camera.ev100 = ev100;
    // Only enough for the eye to open under the trees; the table above keeps night darker than day.
    let adaptation = AutoExposure::default().with_strength(0.4).with_most_darkening(0.3).with_most_brightening(2.6);
    scene.camera.auto_exposure = Some(adaptation);
    scene.environment.clouds = Some(clouds());
    // Cubed, since a little fog already hides the distance.
    let density = (MIST * ease(0.2, 0.03, height)).lerp(FOG_DENSITY, fog.powi(3));
    scene.environment.fog = Some(Fog::default().with_density(density).with_height(FOG_HEIGHT));
}
