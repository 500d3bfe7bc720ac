//! What the renderer gets of one tick.

use glam::FloatExt;

use crate::game::{
    movement::{
        car::Car,
        pose::{Eye, Pose},
    },
    rules::{Game, Phase},
};

/// The game, and beside it the things that move smoothly from tick to tick.
#[derive(Clone)]
pub struct Snapshot {
    pub game: Game,
    pub(in crate::game) time: f64,
    pub(in crate::game) eye: Eye,
    /// Whether the eye is a photographer's.
    pub(in crate::game) is_photo: bool,
    pub(in crate::game) aircraft: Option<Pose>,
    pub(in crate::game) car: Option<Car>,
    pub(in crate::game) crates: Vec<Pose>,
}

impl Game {
    pub fn snapshot(&self) -> Snapshot {
        let crates = self.state.crates.poses(&self.world);
        let car = match &self.state.phase {
            Phase::Driving(drive) => Some(drive.car),
            _ => self.state.trials.iter().filter(|trial| trial.is_shut()).find_map(|trial| trial.car()),
        };
        Snapshot {
            car,
            game: self.clone(),
            time: self.time(),
            eye: self.eye(),
            is_photo: false,
            aircraft: self.aircraft_pose(),
            crates,
        }
    }
}

impl Snapshot {
    /// The moment that lies `share` of the way from this tick to the next.
    pub fn toward(&self, next: &Self, share: f32) -> Self {
        if self.game.state.cuts != next.game.state.cuts {
            return next.clone();
        }
        Self {
            game: next.game.clone(),
            time: self.time + (next.time - self.time) * f64::from(share),
            eye: self.eye.toward(next.eye, share),
            is_photo: next.is_photo,
            aircraft: self.aircraft.zip(next.aircraft).map(|(now, next)| now.toward(next, share)),
            car: self.car.zip(next.car).map(|(now, next)| Car {
                position: now.position.lerp(next.position, share),
                yaw: now.yaw.lerp(next.yaw, share),
                rolled: now.rolled.lerp(next.rolled, share),
                ..next
            }),
            crates: self.crates.iter().zip(&next.crates).map(|(now, next)| now.toward(*next, share)).collect(),
        }
    }
}
