//! What all trials share: the wall, the states, and H, R and Q.
//!
//! To add a trial, write a file that implements [`Rules`] and list it in [`ALL`].

mod lanterns;
mod maze;
mod pillars;

use std::{fmt::Debug, sync::Arc};

use fastrand::Rng;
use glam::{Affine3A, Quat, Vec2, Vec3, Vec3Swizzles};

use super::{Command, Effect, Event, TICK_SECONDS, at_height, car::Car, pose::Eye};
use crate::{
    scene::Scene,
    world::{
        Colliders, SEA_LEVEL, Solid, World, causeway_to, ease, force_field,
        layout::{self, Causeway},
    },
};

type Constructor = fn(&World, &mut Rng) -> Arc<dyn Rules>;

const ALL: [(&Brief, Constructor); 3] =
    [(&pillars::BRIEF, pillars::new), (&maze::BRIEF, maze::new), (&lanterns::BRIEF, lanterns::new)];

/// A trial's keys work from this many metres before its wall.
const APPROACH: f32 = 14.0;
/// Where the player is put, before the wall.
const WAITING_DISTANCE: f32 = 2.5;
/// A win is undone only by a second press within this many seconds.
const DOUBT_SECONDS: f64 = 3.0;
/// A verdict is looked at for this long.
const VERDICT_SECONDS: f32 = 3.2;
const WALL_SECONDS: f32 = 1.0;
pub(super) const WALL_COLOR: Vec3 = Vec3::new(0.5, 0.05, 0.8);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Part {
    Propeller,
    Engine,
    Rudder,
}

impl Part {
    pub const ALL: [Self; 3] = [Self::Propeller, Self::Engine, Self::Rudder];

    pub fn name(self) -> &'static str {
        ["propeller", "engine", "rudder"][self as usize]
    }
}

/// What never changes about a trial.
pub(super) struct Brief {
    /// As saves store it.
    pub name: &'static str,
    pub title: &'static str,
    /// Where it is, to follow "in".
    pub place: &'static str,
    pub prize: Part,
    pub causeway: Causeway,
    /// Where the prize floats.
    pub heart: Vec2,
    /// Whether it is played in the car, by night.
    pub is_driven: bool,
    /// What to watch for in the hint.
    pub hint: &'static str,
    /// What the player is told that a reset does.
    pub reset: &'static str,
    pub solved_event: &'static str,
    /// None if it cannot be failed.
    pub failed_event: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Status {
    Idle,
    Hinting,
    Playing,
    Failed,
    Solved,
}

/// How far a trial has got.
#[derive(Clone, Debug)]
pub(super) struct Attempt {
    pub status: Status,
    /// When the status began.
    pub since: f64,
    /// What the player has reached so far, in order; the rules say what the numbers mean.
    pub marks: Vec<usize>,
}

/// One puzzle, as it was dealt. It holds no state of play.
pub(super) trait Rules: Debug + Send + Sync {
    /// Judges the player's position; returns whether they have won, once that is decided.
    fn play(&self, player: Vec2, marks: &mut Vec<usize>) -> Option<bool>;

    /// What to do now, while playing.
    fn goal(&self, marks: &[usize]) -> String;

    /// Seconds that one round of the hint takes.
    fn hint_seconds(&self) -> f32;

    /// The mark that the hint is showing, this far into it.
    fn hinted(&self, _seconds: f32) -> Option<usize> {
        None
    }

    /// Where the hint or the verdict is seen from, if the player would not see it well.
    fn overlook(&self, _attempt: &Attempt) -> Option<Eye> {
        None
    }

    /// Where to point the player while playing, if not to the trial's heart: a place, what it leads to, and how
    /// much farther that is.
    fn signpost(&self, _player: Vec2, _facing: Vec2, _marks: &[usize]) -> Option<(Vec2, &'static str, f32)> {
        None
    }

    /// Where a player who remembers the hint would head next.
    fn next_step(&self, player: Vec2, marks: &[usize]) -> Vec2;

    /// What blocks the way until the trial is solved.
    fn colliders(&self) -> Option<&Colliders> {
        None
    }

    /// Adds its objects and lights, `seconds` into the attempt's status.
    fn dress(&self, world: &World, attempt: &Attempt, seconds: f32, scene: &mut Scene);
}

#[derive(Clone, Debug)]
pub(super) struct Trial {
    pub rules: Arc<dyn Rules>,
    pub attempt: Attempt,
    /// Its place in [`ALL`].
    index: usize,
    wall: Arc<Colliders>,
    /// When the wall last opened or shut.
    wall_moved: f64,
    /// When the player last asked to undo its win.
    doubted: f64,
}

impl Trial {
    pub fn all(world: &World, rng: &mut Rng) -> Vec<Self> {
        let deal = |(index, (brief, constructor)): (usize, (&Brief, Constructor))| {
            let rules = constructor(world, rng);
            let way = brief.causeway;
            let wall = Solid::cuboid(
                at_height(way.gate(), SEA_LEVEL),
                way.turn(),
                (Causeway::WALL_SIZE * Vec2::new(1.0, 2.0)).extend(0.3),
            );
            let attempt = Attempt { status: Status::Idle, since: f64::MIN, marks: Vec::new() };
            Self {
                rules,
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
        self.rules.overlook(&self.attempt).filter(|_| is_watching)
    }

    pub fn is_shut(&self) -> bool {
        matches!(self.attempt.status, Status::Idle | Status::Hinting)
    }

    pub fn is_near(&self, player: Vec2) -> bool {
        let causeway = self.brief().causeway;
        causeway.beyond_gate(player) > -APPROACH && causeway_to(player) == Some(causeway)
    }

    /// The car that waits behind the wall of a trial that is driven.
    pub fn car(&self) -> Option<Car> {
        let way = self.brief().causeway;
        self.brief().is_driven.then(|| Car::parked(way.gate() + way.outward() * 6.0, way.outward()))
    }

    pub fn waiting_place(&self) -> Vec2 {
        self.brief().causeway.gate() - self.brief().causeway.outward() * WAITING_DISTANCE
    }

    pub fn colliders(&self) -> impl Iterator<Item = &Colliders> {
        self.is_shut().then_some(&*self.wall).into_iter().chain(self.rules.colliders().filter(|_| !self.is_solved()))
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
            self.rules = ALL[self.index].1(world, rng);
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
            let before =
                (seconds > TICK_SECONDS / 2.0).then(|| self.rules.hinted((seconds - TICK_SECONDS).max(0.0))).flatten();
            events.extend(self.rules.hinted(seconds).filter(|mark| before != Some(*mark)).map(note));
        }
        if self.attempt.status != Status::Playing {
            return;
        }
        let verdict = self.rules.play(player.xz(), &mut self.attempt.marks);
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

    pub fn dress(&self, world: &World, scene: &mut Scene) {
        self.rules.dress(world, &self.attempt, self.seconds(scene.time), scene);
        let settled = ease(0.0, WALL_SECONDS, (scene.time - self.wall_moved).min(10.0) as f32);
        let presence = if self.is_shut() { settled } else { 1.0 - settled };
        if presence > 0.0 {
            // From close by it is thin, so that the hint can be seen through it.
            let way = self.brief().causeway;
            let opacity =
                presence * (0.1 + 0.7 * ease(3.0, 16.0, scene.camera.eye.distance(world.on_ground(way.gate()))));
            let size = (Causeway::WALL_SIZE * Vec2::new(1.0, 0.4 + 0.6 * presence)).extend(1.0);
            let place =
                Affine3A::from_scale_rotation_translation(size, way.turn(), at_height(way.gate(), SEA_LEVEL - 0.5));
            scene
                .actors
                .extend(world.models.veil.iter().map(|part| force_field(part, WALL_COLOR, opacity).transformed(place)));
        }
    }

    /// Where its prize is shown, turning, until it is won.
    pub fn prize_pose(&self, world: &World, time: f64) -> Option<(Vec3, Quat)> {
        let (bob, turn) =
            (0.15 * (time * 1.3).sin() as f32, Quat::from_rotation_y((time * 0.7 % std::f64::consts::TAU) as f32));
        (!self.is_solved()).then(|| (world.on_ground(self.brief().heart) + Vec3::Y * (3.6 + bob), turn))
    }
}
