//! What all trials share: the wall, the states, and H, R and Q.
//!
//! To add a trial, write a file that implements [`Rules`], and list it in [`Puzzle`] and [`ALL`].

pub mod contract;
pub mod lanterns;
pub mod maze;
pub mod pillars;

use std::sync::Arc;

use fastrand::Rng;
use glam::{Vec2, Vec3, Vec3Swizzles};
use serde::Serialize;

use self::{
    contract::{Attempt, Brief, Rules, Status},
    lanterns::Lanterns,
    maze::Maze,
    pillars::Pillars,
};
use crate::{
    game::movement::{
        TICK_SECONDS, at_height,
        car::Car,
        events::{Effect, Event},
        input::Command,
        pose::Eye,
    },
    world::{
        Colliders, SEA_LEVEL, Solid, World, causeway_to,
        layout::{self, Causeway},
    },
};

type Constructor = fn(&World, &mut Rng) -> Puzzle;

const ALL: [(&Brief, Constructor); 3] = [
    (&pillars::BRIEF, |world, rng| Puzzle::Pillars(Pillars::new(world, rng))),
    (&maze::BRIEF, |_, rng| Puzzle::Maze(Maze::new(rng))),
    (&lanterns::BRIEF, |world, rng| Puzzle::Lanterns(Lanterns::new(world, rng))),
];

/// A trial's keys work from this many metres before its wall.
const APPROACH: f32 = 14.0;
/// Where the player is put, before the wall.
const WAITING_DISTANCE: f32 = 2.5;
/// A win is undone only by a second press within this many seconds.
const DOUBT_SECONDS: f64 = 3.0;
/// A verdict is looked at for this long.
const VERDICT_SECONDS: f32 = 3.2;
/// Seconds for which a win is celebrated before the next goal is shown.
pub const CELEBRATION_SECONDS: f32 = 4.0;

#[derive(Serialize)]
pub enum Puzzle {
    Pillars(Pillars),
    Maze(Maze),
    Lanterns(Lanterns),
}

impl Puzzle {
    fn rules(&self) -> &dyn Rules {
        match self {
            Self::Pillars(pillars) => pillars,
            Self::Maze(maze) => maze,
            Self::Lanterns(lanterns) => lanterns,
        }
    }
}

#[derive(Clone, Serialize)]
pub struct Trial {
    pub puzzle: Arc<Puzzle>,
    pub attempt: Attempt,
    /// Its place in [`ALL`].
    index: usize,
    /// It follows from the brief.
    #[serde(skip)]
    wall: Arc<Colliders>,
    /// When the wall last opened or shut.
    pub wall_moved: f64,
    /// When the player last asked to undo its win.
    doubted: f64,
}

impl Trial {
    pub fn all(world: &World, rng: &mut Rng) -> Vec<Self> {
        let deal = |(index, (brief, constructor)): (usize, (&Brief, Constructor))| {
            let puzzle = Arc::new(constructor(world, rng));
            let way = brief.causeway;
            let wall = Solid::cuboid(
                at_height(way.gate(), SEA_LEVEL),
                way.turn(),
                (Causeway::WALL_SIZE * Vec2::new(1.0, 2.0)).extend(0.3),
            );
            let attempt = Attempt { status: Status::Idle, since: f64::MIN, marks: Vec::new() };
            Self {
                puzzle,
                attempt,
                index,
                wall: Arc::new(Colliders::new(vec![wall])),
                wall_moved: f64::MIN,
                doubted: f64::MIN,
            }
        };
        ALL.into_iter().enumerate().map(deal).collect()
    }

    pub fn brief(&self) -> &'static Brief {
        ALL[self.index].0
    }

    pub fn rules(&self) -> &dyn Rules {
        self.puzzle.rules()
    }

    pub fn exists(name: &str) -> bool {
        ALL.iter().any(|(brief, _)| brief.name == name)
    }

    /// Marks it as won long ago.
    pub fn grant(&mut self) {
        self.attempt.status = Status::Solved;
    }

    pub fn is_solved(&self) -> bool {
        self.attempt.status == Status::Solved
    }

    pub fn is_in_doubt(&self, time: f64) -> bool {
        time - self.doubted < DOUBT_SECONDS
    }

    /// Where to look from, while the player stands and watches the hint, or has just been judged.
    pub fn overlook(&self, player: Vec2, time: f64) -> Option<Eye> {
        let is_watching = match self.attempt.status {
            Status::Hinting => player.distance(self.waiting_place()) < 0.5,
            Status::Solved | Status::Failed => self.seconds(time) < VERDICT_SECONDS && self.is_near(player),
            Status::Idle | Status::Playing => false,
        };
        self.rules().overlook(&self.attempt).filter(|_| is_watching)
    }

    pub fn is_shut(&self) -> bool {
        matches!(self.attempt.status, Status::Idle | Status::Hinting)
    }

    pub fn is_near(&self, player: Vec2) -> bool {
        let causeway = self.brief().causeway;
        // An island can reach back past the line of its wall.
        (causeway.beyond_gate(player) > -APPROACH || causeway.locate(player).y > 15.0)
            && causeway_to(player) == Some(causeway)
    }

    /// The car that waits behind the wall of a trial that is driven.
    pub fn car(&self) -> Option<Car> {
        let way = self.brief().causeway;
        self.brief().is_driven.then(|| Car::parked(way.gate() + way.outward() * 6.0, way.outward()))
    }

    pub fn waiting_place(&self) -> Vec2 {
        self.brief().causeway.gate() - self.brief().causeway.outward() * WAITING_DISTANCE
    }

    /// What they all put in the way just now.
    pub fn barriers(trials: &[Self]) -> Vec<&Colliders> {
        trials.iter().flat_map(Self::colliders).collect()
    }

    fn colliders(&self) -> impl Iterator<Item = &Colliders> {
        self.is_shut().then_some(&*self.wall).into_iter().chain(self.rules().colliders(self.is_solved()))
    }

    /// Returns where to put the player and what they are to face, if they must be moved.
    pub fn obey(
        &mut self,
        command: Command,
        world: &World,
        player: Vec2,
        time: f64,
        rng: &mut Rng,
        events: &mut Vec<Event>,
    ) -> Option<(Vec2, Vec3)> {
        let status = match command {
            Command::Reset if self.is_solved() && !self.is_in_doubt(time) => {
                self.doubted = time;
                return None;
            }
            Command::Reset => Status::Idle,
            // The way back is long and empty.
            Command::Hint if self.is_solved() => {
                return Some((self.brief().causeway.landing(), layout::HOMEWARD));
            }
            _ if self.is_solved() => return None,
            Command::Hint => Status::Hinting,
            _ => Status::Playing,
        };
        if command == Command::Reset {
            rng.bool();
            self.puzzle = Arc::new(ALL[self.index].1(world, rng));
        }
        let (was_shut, causeway) = (self.is_shut(), self.brief().causeway);
        self.attempt = Attempt { status, since: time, marks: Vec::new() };
        if self.is_shut() != was_shut {
            self.wall_moved = time;
            let dissolving = Event::Effect(Effect::WallDissolves(causeway), world.on_ground(causeway.gate()), time);
            events.extend(was_shut.then_some(dissolving));
        }
        // Nobody may be left in the wall or behind it, nor begin with a head start.
        let is_outside = causeway.beyond_gate(player) < -1.0 && causeway.locate(player).y < 2.0 * Causeway::HALF_WIDTH;
        let must_move = command == Command::Hint || !(was_shut || (is_outside && !self.brief().is_driven));
        must_move.then(|| (self.waiting_place(), world.on_ground(self.brief().heart) + Vec3::Y * 2.0))
    }

    pub fn step(&mut self, player: Vec3, time: f64, events: &mut Vec<Event>) {
        let (brief, seconds, marked) = (self.brief(), self.seconds(time), self.attempt.marks.len());
        let note = |mark: usize| Event::Effect(Effect::Note(mark), player, time);
        if self.attempt.status == Status::Hinting && !self.is_near(player.xz()) {
            self.attempt.status = Status::Idle;
        }
        if self.attempt.status == Status::Hinting {
            let before = (seconds > TICK_SECONDS / 2.0)
                .then(|| self.rules().hinted((seconds - TICK_SECONDS).max(0.0)))
                .flatten();
            events.extend(self.rules().hinted(seconds).filter(|mark| before != Some(*mark)).map(note));
        }
        if self.attempt.status != Status::Playing {
            return;
        }
        let verdict = self.puzzle.rules().play(player.xz(), &mut self.attempt.marks);
        events.extend(self.attempt.marks[marked..].iter().copied().map(note));
        let Some(has_won) = verdict else { return };
        (self.attempt.status, self.attempt.since) = (if has_won { Status::Solved } else { Status::Failed }, time);
        events.extend(if has_won { Some(brief.solved_event) } else { brief.failed_event }.map(Event::Story));
        let place = if brief.is_driven { player + Vec3::Y * 4.0 } else { at_height(brief.heart, 4.5) };
        events.push(Event::Effect(if has_won { Effect::Won } else { Effect::Failed }, place, time));
    }

    /// Seconds since the status began; an hour at most.
    pub fn seconds(&self, time: f64) -> f32 {
        ((time - self.attempt.since).max(0.0) as f32).min(3600.0)
    }
}
