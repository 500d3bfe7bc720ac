//! Five pillars flash in an order. Walk up to them in that order.

use fastrand::Rng;
use glam::{Vec2, Vec3Swizzles};
use serde::Serialize;

use super::contract::{Attempt, Brief, Part, Rules};
use crate::{
    game::movement::{at_height, pose::Eye},
    world::{World, layout},
};

pub const BRIEF: Brief = Brief {
    name: "pillars",
    title: "Trial of the pillars",
    place: "the desert",
    prize: Part::Propeller,
    causeway: layout::DESERT_CAUSEWAY,
    heart: layout::PILLAR_CIRCLE,
    is_driven: false,
    hint: "Remember the order in which the five pillars flash",
    reset: "New puzzle",
    solved_event: "pillars_solved",
    failed_event: Some("pillars_failed"),
};

/// A pillar has been walked up to from this distance.
const REACH: f32 = 2.3;
pub const PAUSE_SECONDS: f32 = 2.0;

#[derive(Serialize)]
pub struct Pillars {
    places: Vec<Vec2>,
    pub order: Vec<usize>,
}

impl Pillars {
    pub fn new(world: &World, rng: &mut Rng) -> Self {
        let mut order: Vec<_> = (0..world.pillars.len()).collect();
        rng.shuffle(&mut order);
        Self { places: world.pillars.iter().map(|pillar| pillar.translation.xz()).collect(), order }
    }
}

impl Rules for Pillars {
    fn play(&self, player: Vec2, marks: &mut Vec<usize>) -> Option<bool> {
        let reached = self.places.iter().position(|place| place.distance(player) < REACH);
        marks.extend(reached.filter(|pillar| !marks.contains(pillar)));
        (marks.len() == self.order.len()).then(|| *marks == self.order)
    }

    fn goal(&self, marks: &[usize]) -> String {
        format!("Walk up to the pillars in the order they flashed: {} of {}", marks.len(), self.order.len())
    }

    fn hint_seconds(&self) -> f32 {
        self.order.len() as f32 + PAUSE_SECONDS
    }

    fn hinted(&self, seconds: f32) -> Option<usize> {
        let turn = seconds % self.hint_seconds() - PAUSE_SECONDS / 2.0;
        self.order.get(turn as usize).copied().filter(|_| turn >= 0.0)
    }

    fn next_step(&self, player: Vec2, marks: &[usize]) -> Vec2 {
        // From within the circle, a straight walk to one pillar passes no other.
        let is_within = player.distance(BRIEF.heart) < self.places[0].distance(BRIEF.heart) - 0.5;
        self.order.get(marks.len()).filter(|_| is_within).map_or(BRIEF.heart, |pillar| self.places[*pillar])
    }

    /// The player is face to face with the last pillar, so the view draws back across the circle.
    fn overlook(&self, attempt: &Attempt) -> Option<Eye> {
        let back = (BRIEF.heart - self.places[*attempt.marks.last()?]).normalize();
        Some(Eye::looking(at_height(BRIEF.heart + back * 22.0, 12.0), at_height(BRIEF.heart, 4.5)))
    }
}
