//! The rules. [`Game::step`] advances one fixed tick from the player's input and nothing else, so the same
//! seed and inputs always give the same state.

mod aircraft;
mod autopilot;
mod commands;
mod course;
mod crates;
mod cutscenes;
mod flight;
mod guidance;
mod input;
mod pose;
mod shots;
mod snapshot;
mod stage;
#[cfg(test)]
mod tests;
mod track;
mod trials;
mod walker;
mod weather;

use std::sync::Arc;

pub use autopilot::Autopilot;
use fastrand::Rng;
use glam::{Vec2, Vec3, Vec3Swizzles};
pub use guidance::{Cue, Guidance, Instruments};
pub use input::{Command, Input};
pub use shots::{Shot, ShotPlayer};
pub use snapshot::Snapshot;
pub use stage::Stage;

use self::{
    crates::Crates,
    cutscenes::{Ending, Pull, TakeOff, Waking},
    flight::Flight,
    pose::{Eye, Pose},
    trials::{Part, Trial},
    walker::{Surroundings, Walker},
    weather::Weather,
};
use crate::{
    scene::Footprint,
    world::{World, layout},
};

pub const TICKS_PER_SECOND: u32 = 60;
const TICK_SECONDS: f32 = 1.0 / TICKS_PER_SECOND as f32;

/// The player boards the repaired aircraft from this far away.
const BOARDING_RANGE: f32 = 6.5;
/// Metres a second of the free camera, and the same while running.
const ROAMING_SPEEDS: [f32; 2] = [12.0, 70.0];

/// Something that happens once, and must not be lost when a snapshot is skipped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Footstep(Footprint),
    /// Something has shattered here, at this time, into sparks of this colour.
    Burst {
        place: Vec3,
        color: Vec3,
        time: f64,
    },
    /// A turn of the story, by the name that a report gives it.
    Story(&'static str),
}

/// How a game begins, which is also all that is kept of one between launches.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Progress {
    pub seed: u64,
    /// The names of the trials that have been won.
    pub solved: Vec<String>,
}

impl Progress {
    /// A name among the solved that is no trial of this game.
    pub fn unknown_trial(&self) -> Option<&String> {
        self.solved.iter().find(|name| !Trial::exists(name))
    }
}

#[derive(Clone, Debug)]
enum Phase {
    Waking(Waking),
    OnFoot,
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
    /// While there is one, the world is paused.
    free_camera: Option<Eye>,
    /// Counts the jumps of the view, across which nothing may be interpolated.
    cuts: u32,
    wins: u32,
    has_cheated: bool,
}

impl Game {
    pub fn new(world: Arc<World>, progress: &Progress) -> Self {
        let mut rng = Rng::with_seed(progress.seed);
        let mut trials = Trial::all(&world, &mut rng);
        trials
            .iter_mut()
            .filter(|trial| progress.solved.iter().any(|name| name == trial.brief().name))
            .for_each(Trial::grant);
        let state = State {
            seed: progress.seed,
            rng,
            ticks: 0,
            clock: 0,
            phase: Phase::Waking(Waking::default()),
            walker: Walker::waking(&world),
            crates: Crates::new(),
            trials,
            weather: Weather::default(),
            free_camera: None,
            cuts: 0,
            wins: 0,
            has_cheated: false,
        };
        Self { world, state }
    }

    pub fn step(&mut self, input: Input) -> Vec<Event> {
        let (input, mut events) = (input.sanitized(), Vec::new());
        self.state.ticks += 1;
        if let Some(command) = input.command {
            self.obey(command, &mut events);
        }
        self.state.weather.step();
        if let Some(camera) = &mut self.state.free_camera {
            camera.roam(&self.world, input, ROAMING_SPEEDS[usize::from(input.run)] * TICK_SECONDS);
            return events;
        }
        self.state.clock += 1;
        let (time, skips) = (self.time(), input.command == Some(Command::Skip));
        let is_over = match &mut self.state.phase {
            Phase::Waking(scene) => scene.step(skips),
            Phase::OnFoot => self.walk(input, &mut events),
            Phase::TakeOff(scene) => scene.step(skips),
            Phase::Flying(flight) => {
                self.state.cuts += u32::from(flight.step(&self.world, input, time, &mut events));
                flight.has_finished()
            }
            Phase::Pulled(pull) => pull.step(skips),
            Phase::Ending(scene) => scene.step(skips, &mut events),
        };
        if is_over {
            self.move_on(&mut events);
        }
        events
    }

    /// Returns whether the player has boarded.
    fn walk(&mut self, input: Input, events: &mut Vec<Event>) -> bool {
        let (time, was_repaired, state) = (self.time(), self.is_repaired(), &mut self.state);
        let mut surroundings = Surroundings { world: &self.world, trials: &state.trials, crates: &mut state.crates };
        events.extend(state.walker.step(&mut surroundings, input, time, &mut state.rng).map(Event::Footstep));
        state.trials.iter_mut().for_each(|trial| trial.step(state.walker.position, time, events));
        events.extend((self.is_repaired() && !was_repaired).then_some(Event::Story("plane_repaired")));
        self.is_repaired() && self.state.walker.position.distance(layout::STRIP[0]) < BOARDING_RANGE
    }

    /// The story's loop: each phase leads to the next.
    fn move_on(&mut self, events: &mut Vec<Event>) {
        let next = match &self.state.phase {
            Phase::Waking(_) => Phase::OnFoot,
            Phase::OnFoot => Phase::TakeOff(TakeOff::default()),
            Phase::TakeOff(_) => Phase::Flying(Flight::after_take_off()),
            Phase::Flying(flight) => Phase::Pulled(Pull::new(flight)),
            Phase::Pulled(_) => {
                self.state.wins += u32::from(!self.state.has_cheated);
                Phase::Ending(Ending::default())
            }
            Phase::Ending(_) => {
                let state = &mut self.state;
                (state.walker, state.crates) = (Walker::waking(&self.world), Crates::new());
                state.trials = Trial::all(&self.world, &mut state.rng);
                Phase::Waking(Waking::default())
            }
        };
        let (name, is_cut) = match next {
            Phase::TakeOff(_) => (Some("takeoff"), true),
            Phase::Ending(_) => (Some("well_entered"), true),
            Phase::Waking(_) => (Some("woke"), true),
            _ => (None, false),
        };
        events.extend(name.map(Event::Story));
        self.state.cuts += u32::from(is_cut);
        self.state.phase = next;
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

    fn eye(&self) -> Eye {
        self.state.free_camera.unwrap_or_else(|| match &self.state.phase {
            Phase::Waking(scene) => scene.eye(self.state.walker.eye()),
            Phase::OnFoot => self.state.walker.eye(),
            Phase::TakeOff(scene) => scene.eye(),
            Phase::Flying(flight) => flight.eye(&self.world),
            Phase::Pulled(pull) => pull.eye(),
            Phase::Ending(scene) => scene.eye(),
        })
    }

    /// None while it is parked.
    fn aircraft_pose(&self) -> Option<Pose> {
        match &self.state.phase {
            Phase::Waking(_) | Phase::OnFoot => None,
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

    /// Whether the story has been played to its end, without cheats.
    pub fn is_won(&self) -> bool {
        self.state.wins > 0 && !matches!(self.state.phase, Phase::Ending(_))
    }

    pub fn is_flying(&self) -> bool {
        matches!(self.state.phase, Phase::Flying(_)) && self.state.free_camera.is_none()
    }

    /// What to save; none once a cheat has been used.
    pub fn progress(&self) -> Option<Progress> {
        let solved = self.state.trials.iter().filter(|trial| trial.is_solved()).map(|trial| trial.brief().name.into());
        (!self.state.has_cheated).then(|| Progress { seed: self.state.seed, solved: solved.collect() })
    }

    /// Where the player's feet are, or the aircraft.
    pub fn player_position(&self) -> Vec3 {
        self.aircraft_pose().map_or_else(|| self.world.on_ground(self.state.walker.position), |pose| pose.position)
    }

    /// FNV-1a of the state's debug text, which has every field and prints floats exactly.
    pub fn state_hash(&self) -> u64 {
        let text = format!("{:?}", self.state);
        text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
    }
}

/// A point of the map at this height.
fn at_height(point: Vec2, height: f32) -> Vec3 {
    point.extend(height).xzy()
}
