//! The rules. [`Game::step`] advances one fixed tick from the player's input and nothing else, so the same
//! seed and inputs always give the same state.

mod aircraft;
mod ambience;
mod autopilot;
mod car;
mod collision;
mod commands;
mod course;
mod crates;
mod cutscenes;
mod drive;
mod events;
mod flight;
mod guidance;
mod input;
mod mode;
mod orbit;
mod overlook;
mod pose;
mod queries;
mod shots;
mod sky_run;
mod snapshot;
mod stage;
mod step;
#[cfg(test)]
mod tests;
mod track;
mod trials;
mod walker;
mod weather;

use std::sync::Arc;

pub use ambience::Ambience;
pub use autopilot::Autopilot;
pub use events::{Effect, Event};
use fastrand::Rng;
use glam::{Vec2, Vec3, Vec3Swizzles};
pub use guidance::{Cue, Guidance, Instruments, Marker, Scoreboard};
pub use input::{Command, Input};
pub use mode::{Mode, Progress};
pub use shots::{Shot, ShotPlayer};
pub use snapshot::Snapshot;
pub use stage::Stage;

use self::{
    crates::Crates,
    cutscenes::{Ending, Pull, TakeOff, Waking},
    drive::Drive,
    flight::Flight,
    overlook::Overlook,
    pose::Eye,
    sky_run::SkyRun,
    trials::{Part, Status, Trial},
    walker::Walker,
    weather::Weather,
};
use crate::world::{World, layout};

pub const TICKS_PER_SECOND: u32 = 60;
const TICK_SECONDS: f32 = 1.0 / TICKS_PER_SECOND as f32;

/// The player boards the repaired aircraft from this far away.
const BOARDING_RANGE: f32 = 6.5;
const GRAVITY: f32 = 9.81;
/// Metres a second of the free camera, and the same while running.
const ROAMING_SPEEDS: [f32; 2] = [12.0, 70.0];

#[derive(Clone, Debug)]
enum Phase {
    Waking(Waking),
    OnFoot,
    Driving(Drive),
    SkyRun(SkyRun),
    TakeOff(TakeOff),
    Flying(Flight),
    Pulled(Pull),
    Ending(Ending),
}

#[derive(Clone)]
pub struct Game {
    world: Arc<World>,
    state: State,
}

/// Everything that a later tick can depend on.
#[derive(Clone, Debug)]
struct State {
    mode: Mode,
    seed: u64,
    rng: Rng,
    ticks: u64,
    /// The ticks in which the world was not paused.
    clock: u64,
    phase: Phase,
    walker: Walker,
    crates: Crates,
    trials: Vec<Trial>,
    weather: Weather,
    overlook: Overlook,
    /// While there is one, the world is paused.
    free_camera: Option<Eye>,
    /// Counts the jumps of the view, across which nothing may be interpolated.
    cuts: u32,
    wins: u32,
    has_cheated: bool,
}

impl Game {
    pub fn new(world: Arc<World>, mode: Mode, progress: &Progress) -> Self {
        let mut rng = Rng::with_seed(progress.seed);
        let mut trials = Trial::all(&world, &mut rng);
        trials
            .iter_mut()
            .filter(|trial| mode != Mode::Story || progress.solved.iter().any(|name| name == trial.brief().name))
            .for_each(Trial::grant);
        let phase = match mode {
            Mode::Story => Phase::Waking(Waking::default()),
            Mode::Drive => Phase::Driving(Drive::on_track(&world)),
            Mode::SkyRun => Phase::SkyRun(SkyRun::new(&mut rng)),
        };
        let state = State {
            mode,
            seed: progress.seed,
            rng,
            ticks: 0,
            clock: 0,
            phase,
            walker: Walker::waking(&world),
            crates: Crates::new(),
            trials,
            weather: Weather::default(),
            overlook: Overlook::default(),
            free_camera: None,
            cuts: 0,
            wins: 0,
            has_cheated: false,
        };
        Self { world, state }
    }

    fn driven_trial(&self) -> Option<&Trial> {
        self.state.trials.iter().find(|trial| trial.brief().is_driven)
    }

    fn is_playing_driven_trial(&self) -> bool {
        self.driven_trial().is_some_and(|trial| trial.attempt.status == Status::Playing)
    }

    fn is_within_boarding_range(&self) -> bool {
        self.state.walker.position.distance(layout::STRIP[0]) < BOARDING_RANGE
    }

    fn has(&self, part: Part) -> bool {
        self.state.trials.iter().all(|trial| trial.brief().prize != part || trial.is_solved())
    }

    fn is_repaired(&self) -> bool {
        self.state.trials.iter().all(Trial::is_solved)
    }

    /// The world's time in seconds, which stands still under the free camera.
    fn time(&self) -> f64 {
        self.state.clock as f64 / f64::from(TICKS_PER_SECOND)
    }
}

/// A point of the map at this height.
fn at_height(point: Vec2, height: f32) -> Vec3 {
    point.extend(height).xzy()
}
