//! What can be heard all the while. How it sounds is the app's business.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3Swizzles};

use crate::{
    game::{
        movement::car,
        rules::{Game, Phase},
    },
    world::{SEA_LEVEL, ease},
};

/// Each from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ambience {
    pub wind: f32,
    pub surf: f32,
    /// How hard each engine works, if it is running.
    pub aircraft: Option<f32>,
    pub car: Option<f32>,
}

impl Game {
    pub fn ambience(&self) -> Ambience {
        if self.state.free_camera.is_some() {
            return Ambience::default();
        }
        let eye = self.eye().position;
        // Near and far, in eight directions.
        let probe =
            |index: u8| eye.xz() + Vec2::from_angle(f32::from(index) * TAU / 8.0) * if index < 8 { 9.0 } else { 32.0 };
        let sea = (0..16).filter(|index| self.world.ground.height_at(probe(*index)) < SEA_LEVEL).count() as f32 / 16.0;
        let (speed, aircraft, car) = match &self.state.phase {
            _ if self.is_blown_up() => (0.0, None, None),
            Phase::Waking(_) | Phase::OnFoot => (0.0, None, None),
            Phase::Driving(drive) => (
                drive.car.speed.abs(),
                None,
                Some(0.75 * drive.car.speed.abs() / car::TOP_SPEED + 0.25 * drive.car.throttle),
            ),
            Phase::TakeOff(scene) => (3.0 * scene.0, Some(ease(0.0, 3.5, scene.0)), None),
            Phase::Flying(flight) => (flight.aircraft.velocity.length(), Some(flight.aircraft.throttle), None),
            Phase::SkyRun(run) => (run.speed, Some(run.throttle()), None),
            Phase::Pulled(_) => (55.0, Some(1.0), None),
            Phase::Ending(scene) => (60.0 * (1.0 - scene.eyelids()), (scene.0 < 8.3).then_some(0.2), None),
        };
        let surf = (0.08 + 1.6 * sea).min(1.0) * ease(70.0, 3.0, eye.y - SEA_LEVEL);
        Ambience { wind: (0.2 + speed / 75.0).min(1.0), surf, aircraft, car }
    }
}
