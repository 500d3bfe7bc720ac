//! What can be asked of a game: where the player is, how it stands, and what to save of it.

use glam::Vec3;

use super::{Game, Phase, hash, mode::Mode, sky_run};
use crate::game::movement::{
    TICKS_PER_SECOND,
    pose::{Eye, Pose},
};

impl Game {
    pub(in crate::game) fn eye(&self) -> Eye {
        self.state.free_camera.unwrap_or_else(|| match &self.state.phase {
            Phase::Waking(scene) => scene.eye(self.state.walker.eye()),
            Phase::OnFoot => self.state.overlook.view(self.state.walker.eye()),
            Phase::Driving(drive) => drive.eye(&self.world),
            Phase::SkyRun(run) => run.eye(&self.world),
            Phase::TakeOff(scene) => scene.eye(),
            Phase::Flying(flight) => flight.eye(&self.world),
            Phase::Pulled(pull) => pull.eye(),
            Phase::Ending(scene) => scene.eye(),
        })
    }

    /// None while it is parked.
    pub(in crate::game) fn aircraft_pose(&self) -> Option<Pose> {
        match &self.state.phase {
            Phase::Waking(_) | Phase::OnFoot | Phase::Driving(_) => None,
            Phase::SkyRun(run) => Some(run.pose()),
            Phase::TakeOff(scene) => Some(scene.aircraft()),
            Phase::Flying(flight) => Some(flight.aircraft.pose()),
            Phase::Pulled(pull) => Some(pull.aircraft()),
            Phase::Ending(scene) => Some(scene.aircraft()),
        }
    }

    pub fn ticks(&self) -> u64 {
        self.state.ticks
    }

    pub fn seconds(&self) -> f64 {
        self.state.ticks as f64 / f64::from(TICKS_PER_SECOND)
    }

    pub fn mode(&self) -> Mode {
        self.state.mode
    }

    fn sky_run_stage(&self) -> Option<sky_run::Stage> {
        if let Phase::SkyRun(run) = &self.state.phase { Some(run.stage) } else { None }
    }

    /// Whether the story has been played to its end, without cheats, or the sky run flown to its.
    pub fn is_won(&self) -> bool {
        (self.state.wins > 0 && !matches!(self.state.phase, Phase::Ending(_)))
            || self.sky_run_stage() == Some(sky_run::Stage::Won)
    }

    pub fn is_lost(&self) -> bool {
        self.sky_run_stage() == Some(sky_run::Stage::Lost)
    }

    /// Whether it is won or lost, or a free drive has gone once round the lake.
    pub fn is_played_out(&self) -> bool {
        self.is_won() || self.is_lost() || self.state.laps.last.is_some()
    }

    /// On the sky run.
    pub fn score(&self) -> Option<u32> {
        if let Phase::SkyRun(run) = &self.state.phase { Some(run.score()) } else { None }
    }

    pub(in crate::game) fn is_blown_up(&self) -> bool {
        self.is_lost() || matches!(&self.state.phase, Phase::Flying(flight) if flight.wrecked_for.is_some())
    }

    pub fn is_in_vehicle(&self) -> bool {
        matches!(self.state.phase, Phase::Flying(_) | Phase::Driving(_) | Phase::SkyRun(_))
            && self.state.free_camera.is_none()
    }

    pub fn has_orbiting_camera(&self) -> bool {
        matches!(self.state.phase, Phase::Driving(_) | Phase::SkyRun(_))
    }

    pub fn has_cheated(&self) -> bool {
        self.state.has_cheated
    }

    /// Seconds that the best lap of this drive took.
    pub fn best_lap(&self) -> Option<f32> {
        self.state.laps.best
    }

    /// Seconds that the story took when it was last won.
    pub fn winning_seconds(&self) -> Option<f32> {
        self.state.winning_ticks.map(|ticks| ticks as f32 / TICKS_PER_SECOND as f32)
    }

    /// Where the player's feet are, or the vehicle.
    pub fn player_position(&self) -> Vec3 {
        self.aircraft_pose().map_or_else(|| self.state.walker.feet(&self.world), |pose| pose.position)
    }

    pub fn state_hash(&self) -> u64 {
        hash::of(&self.state)
    }
}
