//! The rules. [`Game::step`] advances one fixed tick from the player's input and nothing else, so the same
//! seed and inputs always give the same state.

mod aircraft;
mod ambience;
mod autopilot;
mod car;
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
mod pose;
mod shots;
mod sky_run;
mod snapshot;
mod stage;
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
pub use guidance::{Cue, Guidance, Instruments, Scoreboard};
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
    pose::{Eye, Pose},
    sky_run::SkyRun,
    trials::{Part, Status, Trial},
    walker::{Surroundings, Walker},
    weather::Weather,
};
use crate::world::{World, layout};

pub const TICKS_PER_SECOND: u32 = 60;
const TICK_SECONDS: f32 = 1.0 / TICKS_PER_SECOND as f32;

/// The player boards the repaired aircraft from this far away.
const BOARDING_RANGE: f32 = 6.5;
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
        self.state.weather.step(self.driven_trial().is_some_and(|trial| trial.attempt.status == Status::Playing));
        if let Some(camera) = &mut self.state.free_camera {
            camera.roam(&self.world, input, ROAMING_SPEEDS[usize::from(input.run)] * TICK_SECONDS);
            return events;
        }
        self.state.clock += 1;
        let (time, skips) = (self.time(), input.command == Some(Command::Skip));
        let is_over = match &mut self.state.phase {
            Phase::Waking(scene) => scene.step(skips),
            Phase::OnFoot => self.walk(input, &mut events),
            Phase::Driving(drive) => {
                drive.step(&self.world, &self.state.trials, &mut self.state.crates, input, time, &mut events);
                self.state.walker.position = drive.car.position;
                self.play_trials(&mut events);
                self.state.mode == Mode::Story && self.has_celebrated_drive()
            }
            Phase::SkyRun(run) => {
                self.state.cuts += u32::from(run.step(input, time, &mut events));
                false
            }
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
        let (time, state) = (self.time(), &mut self.state);
        let mut surroundings = Surroundings { world: &self.world, trials: &state.trials, crates: &mut state.crates };
        state.walker.step(&mut surroundings, input, time, &mut state.rng, events);
        self.play_trials(events);
        self.is_repaired() && self.state.walker.position.distance(layout::STRIP[0]) < BOARDING_RANGE
    }

    fn play_trials(&mut self, events: &mut Vec<Event>) {
        let (time, was_repaired, player) = (self.time(), self.is_repaired(), self.player_position());
        self.state.trials.iter_mut().for_each(|trial| trial.step(player, time, events));
        events.extend((self.is_repaired() && !was_repaired).then_some(Event::Story("plane_repaired")));
    }

    fn driven_trial(&self) -> Option<&Trial> {
        self.state.trials.iter().find(|trial| trial.brief().is_driven)
    }

    fn has_celebrated_drive(&self) -> bool {
        self.driven_trial()
            .is_some_and(|trial| trial.is_solved() && trial.seconds(self.time()) > guidance::CELEBRATION_SECONDS)
    }

    /// The story's loop: each phase leads to the next.
    fn move_on(&mut self, events: &mut Vec<Event>) {
        let next = match &self.state.phase {
            Phase::Waking(_) => Phase::OnFoot,
            Phase::OnFoot => Phase::TakeOff(TakeOff::default()),
            // The way back is long, so the player is set down at the wall, facing home.
            Phase::Driving(_) | Phase::SkyRun(_) => {
                let place = self.driven_trial().map_or(layout::WAKING_PLACE, Trial::waiting_place);
                self.state.walker = Walker::standing(&self.world, place, at_height(layout::HOME, 4.0));
                self.state.cuts += 1;
                Phase::OnFoot
            }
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
            Phase::Driving(drive) => drive.eye(&self.world),
            Phase::SkyRun(run) => run.eye(&self.world),
            Phase::TakeOff(scene) => scene.eye(),
            Phase::Flying(flight) => flight.eye(&self.world),
            Phase::Pulled(pull) => pull.eye(),
            Phase::Ending(scene) => scene.eye(),
        })
    }

    /// None while it is parked.
    fn aircraft_pose(&self) -> Option<Pose> {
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

    fn run_stage(&self) -> Option<sky_run::Stage> {
        if let Phase::SkyRun(run) = &self.state.phase { Some(run.stage) } else { None }
    }

    /// Whether the story has been played to its end, without cheats, or the sky run flown to its.
    pub fn is_won(&self) -> bool {
        (self.state.wins > 0 && !matches!(self.state.phase, Phase::Ending(_)))
            || self.run_stage() == Some(sky_run::Stage::Won)
    }

    pub fn is_lost(&self) -> bool {
        self.run_stage() == Some(sky_run::Stage::Lost)
    }

    /// Whether it is won or lost; a free drive has been once round the lake.
    pub fn is_played_out(&self) -> bool {
        let has_lapped =
            matches!(&self.state.phase, Phase::Driving(drive) if drive.car.rolled > self.world.road.length());
        self.is_won() || self.is_lost() || (self.state.mode == Mode::Drive && has_lapped)
    }

    /// On the sky run.
    pub fn score(&self) -> Option<u32> {
        if let Phase::SkyRun(run) = &self.state.phase { Some(run.score()) } else { None }
    }

    fn is_blown_up(&self) -> bool {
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

    /// What to save of a story; none once a cheat has been used.
    pub fn progress(&self) -> Option<Progress> {
        let solved = self.state.trials.iter().filter(|trial| trial.is_solved()).map(|trial| trial.brief().name.into());
        let is_saved = self.state.mode == Mode::Story && !self.state.has_cheated;
        is_saved.then(|| Progress { seed: self.state.seed, solved: solved.collect() })
    }

    /// Where the player's feet are, or the vehicle.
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
