//! Five pillars flash in an order. Walk up to them in that order.

use std::sync::Arc;

use fastrand::Rng;
use glam::{Vec2, Vec3, Vec3Swizzles};

use super::{Attempt, Brief, Part, Rules, Status};
use crate::{
    game::{at_height, pose::Eye, stage::beam},
    scene::{Light, Scene},
    world::{World, ease, layout},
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
const PAUSE_SECONDS: f32 = 2.0;

const BLUE: Vec3 = Vec3::new(0.03, 0.42, 1.0);
const GREEN: Vec3 = Vec3::new(0.03, 0.7, 0.12);
const RED: Vec3 = Vec3::new(1.0, 0.02, 0.01);
/// The luminance of a lit pillar's carvings, and the intensity of the light that stands for them.
const EMISSION: f32 = 30_000.0;
const CANDELA: f32 = 520_000.0;

#[derive(Debug)]
struct Pillars {
    places: Vec<Vec2>,
    order: Vec<usize>,
}

pub fn new(world: &World, rng: &mut Rng) -> Arc<dyn Rules> {
    let mut order: Vec<_> = (0..world.pillars.len()).collect();
    rng.shuffle(&mut order);
    Arc::new(Pillars { places: world.pillars.iter().map(|pillar| pillar.translation.xz()).collect(), order })
}

impl Pillars {
    /// A pillar's light, and whether a beam stands over it. Right is steady with beams; wrong blinks without.
    fn glow(&self, pillar: usize, attempt: &Attempt, seconds: f32) -> (Vec3, bool) {
        match attempt.status {
            Status::Idle => (Vec3::ZERO, false),
            Status::Hinting => {
                let turn = self.order.iter().position(|it| *it == pillar).unwrap_or(0) as f32;
                let into_turn = seconds % self.hint_seconds() - PAUSE_SECONDS / 2.0 - turn;
                (BLUE * ease(0.0, 0.1, into_turn) * ease(1.0, 0.85, into_turn), true)
            }
            Status::Playing => (BLUE * f32::from(attempt.marks.contains(&pillar)), false),
            Status::Failed => (RED * ease(-0.3, 0.3, (seconds * 7.0).cos()), false),
            Status::Solved => (GREEN, true),
        }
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

    fn dress(&self, world: &World, attempt: &Attempt, seconds: f32, scene: &mut Scene) {
        for (index, place) in world.pillars.iter().enumerate() {
            let ((color, has_beam), foot) = (self.glow(index, attempt, seconds), Vec3::from(place.translation));
            scene.actors.extend(world.models.pillar.iter().map(|part| {
                let mut part = part.transformed(*place);
                part.material.emission = color * EMISSION;
                part
            }));
            if color != Vec3::ZERO {
                scene.lights.push(Light {
                    position: foot + Vec3::Y * 2.5,
                    // Deeper than the carvings' own colour, since the sand would wash it out.
                    color: color * color / color.max_element(),
                    candela: CANDELA,
                    range: 8.5,
                    cone: None,
                });
                scene.actors.extend(has_beam.then(|| beam(foot + Vec3::Y * 5.3, color, 0.9, 22.0)));
            }
        }
    }
}
