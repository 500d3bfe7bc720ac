//! What each trial supplies, and what it is told of the player's attempt.

use glam::Vec2;
use serde::Serialize;

use crate::{
    game::movement::pose::Eye,
    world::{Colliders, layout::Causeway},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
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
pub struct Brief {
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

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub enum Status {
    Idle,
    Hinting,
    Playing,
    Failed,
    Solved,
}

/// How far a trial has got.
#[derive(Clone, Debug, Serialize)]
pub struct Attempt {
    pub status: Status,
    /// When the status began.
    pub since: f64,
    /// What the player has reached so far, in order; the rules say what the numbers mean.
    pub marks: Vec<usize>,
}

/// One puzzle, as it was dealt. It holds no state of play.
pub trait Rules {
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

    /// The next place on the way out, for a player who is where only the puzzle knows the way.
    fn way_out(&self, _player: Vec2, _is_solved: bool) -> Option<Vec2> {
        None
    }

    /// What it puts in the way.
    fn colliders(&self, _is_solved: bool) -> Option<&Colliders> {
        None
    }
}
