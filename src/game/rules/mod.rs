//! The rules: the story, its trials, the flight and the sky run. [`Game::step`] advances one fixed tick from the
//! player's input and nothing else, so the same seed and inputs always give the same state.

mod bookmark;
mod commands;
pub mod course;
pub mod cutscenes;
pub mod flight;
pub mod hash;
pub mod lap;
pub mod mode;
mod queries;
pub mod sky_run;
mod step;
pub mod trials;
pub mod wayfinding;
pub mod weather;

use std::sync::Arc;

use fastrand::Rng;
use serde::Serialize;

use self::{
    cutscenes::{Ending, Pull, TakeOff, Waking},
    flight::Flight,
    lap::Laps,
    mode::{Mode, Progress},
    sky_run::SkyRun,
    trials::{
        Trial,
        contract::{Part, Status},
    },
    wayfinding::Goal,
    weather::Weather,
};
use super::movement::{TICKS_PER_SECOND, crates::Crates, drive::Drive, overlook::Overlook, pose::Eye, walker::Walker};
use crate::world::{World, layout};

/// The player boards the repaired aircraft from this far away.
const BOARDING_RANGE: f32 = 6.5;
/// Metres a second of the free camera, and the same while running.
pub const ROAMING_SPEEDS: [f32; 2] = [12.0, 70.0];

#[derive(Clone, Debug, Serialize)]
pub enum Phase {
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
    pub(super) world: Arc<World>,
    pub(super) state: State,
}

/// Everything that a later tick can depend on. It is serialized only to be [hashed](hash).
#[derive(Clone, Serialize)]
pub struct State {
    pub mode: Mode,
    pub seed: u64,
    #[serde(serialize_with = "hash::rng_state")]
    pub rng: Rng,
    pub ticks: u64,
    /// The ticks in which the world was not paused.
    pub clock: u64,
    pub phase: Phase,
    pub walker: Walker,
    pub crates: Crates,
    pub trials: Vec<Trial>,
    pub goal: Goal,
    pub laps: Laps,
    /// Since the waking, over all launches. None for a story from a save that did not count them.
    pub story_ticks: Option<u64>,
    /// What they came to at the last win.
    pub winning_ticks: Option<u64>,
    pub weather: Weather,
    pub overlook: Overlook,
    /// While there is one, the world is paused.
    pub free_camera: Option<Eye>,
    /// Counts the jumps of the view, across which nothing may be interpolated.
    pub cuts: u32,
    pub wins: u32,
    pub has_cheated: bool,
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
            Mode::Drive => Phase::Driving(Drive::on_track(&world, lap::LINE)),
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
            goal: Goal::Lap,
            laps: Laps::default(),
            story_ticks: progress.solved.is_empty().then_some(0),
            winning_ticks: None,
            weather: Weather::default(),
            overlook: Overlook::default(),
            free_camera: None,
            cuts: 0,
            wins: 0,
            has_cheated: false,
        };
        let mut game = Self { world, state };
        if mode == Mode::Story {
            game.state.goal = game.nearest_goal();
            progress.bookmark.iter().for_each(|bookmark| game.resume(bookmark));
        }
        game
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

    pub(super) fn has(&self, part: Part) -> bool {
        self.state.trials.iter().all(|trial| trial.brief().prize != part || trial.is_solved())
    }

    pub(super) fn is_repaired(&self) -> bool {
        self.state.trials.iter().all(Trial::is_solved)
    }

    /// The world's time in seconds, which stands still under the free camera.
    pub(super) fn time(&self) -> f64 {
        self.state.clock as f64 / f64::from(TICKS_PER_SECOND)
    }
}
