//! Dusk and fog fall on the forest. Drive round by headlight, and light every lantern.

use std::sync::Arc;

use glam::{Vec2, Vec3, Vec3Swizzles};
use serde::Serialize;

use super::contract::{Brief, Part, Rules};
use crate::world::{Road, World, layout};

pub const BRIEF: Brief = Brief {
    name: "lanterns",
    title: "Trial of the lanterns",
    place: "the forest",
    prize: Part::Engine,
    causeway: layout::FOREST_CAUSEWAY,
    heart: Vec2::new(layout::FOREST_CAUSEWAY.far_end.x + 4.0, layout::FOREST_CAUSEWAY.far_end.y - 2.0),
    is_driven: true,
    hint: "The beams show where the lanterns stand round the lake",
    reset: "Start over",
    solved_event: "lanterns_solved",
    failed_event: None,
};

/// A lantern is lit from this distance.
const REACH: f32 = 9.0;
/// Where the flame is on a lantern's model.
const FLAME: Vec3 = Vec3::new(0.8, 2.2, 0.0);
/// Metres that the marker keeps ahead of the car, and that it will go farther to save turning round.
const LEAD: f32 = 12.0;
const TURNING_ROUND: f32 = 80.0;
pub const SECONDS_EACH: f32 = 0.5;

#[derive(Serialize)]
pub struct Lanterns {
    pub flames: Vec<Vec3>,
    /// The world's.
    #[serde(skip)]
    road: Arc<Road>,
    /// How far round the road each stands.
    shares: Vec<f32>,
}

impl Lanterns {
    pub fn new(world: &World) -> Self {
        let flames: Vec<_> = world.lanterns.iter().map(|lantern| lantern.transform_point3(FLAME)).collect();
        let shares = flames.iter().map(|flame| world.road.share_at(flame.xz())).collect();
        Self { flames, road: world.road.clone(), shares }
    }

    fn unlit<'a>(&'a self, marks: &'a [usize]) -> impl Iterator<Item = (usize, Vec2)> + 'a {
        self.flames.iter().map(|flame| flame.xz()).enumerate().filter(|(lantern, _)| !marks.contains(lantern))
    }
}

impl Rules for Lanterns {
    fn play(&self, player: Vec2, marks: &mut Vec<usize>) -> Option<bool> {
        let reached = self.unlit(marks).find(|(_, place)| place.distance(player) < REACH);
        marks.extend(reached.map(|(lantern, _)| lantern));
        (marks.len() == self.flames.len()).then_some(true)
    }

    fn goal(&self, marks: &[usize]) -> String {
        format!("Follow the track, and pass each lantern to light it: {} of {}", marks.len(), self.flames.len())
    }

    fn hint_seconds(&self) -> f32 {
        self.flames.len() as f32 * SECONDS_EACH + 2.0
    }

    fn hinted(&self, seconds: f32) -> Option<usize> {
        Some((seconds % self.hint_seconds() / SECONDS_EACH) as usize).filter(|lantern| *lantern < self.flames.len())
    }

    fn next_step(&self, player: Vec2, _: &[usize]) -> Vec2 {
        self.road.ahead(player)
    }

    /// The straight way to a lantern is through the trees, so this runs ahead on the track.
    fn signpost(&self, player: Vec2, facing: Vec2, marks: &[usize]) -> Option<(Vec2, &'static str, f32)> {
        if (player - BRIEF.heart).dot(BRIEF.causeway.outward()) < -2.0 {
            return Some((BRIEF.heart, "To the forest", 0.0));
        }
        let (here, length) = (self.road.share_at(player), self.road.length());
        let heading = self.road.at(here).1.dot(facing);
        let ways = self.unlit(marks).flat_map(|(lantern, _)| {
            [1.0, -1.0].map(|sense: f32| (((self.shares[lantern] - here) * sense).rem_euclid(1.0) * length, sense))
        });
        let cost = |(metres, sense): &(f32, f32)| metres - sense * heading * TURNING_ROUND / 2.0;
        let (metres, sense) = ways.min_by(|one, other| cost(one).total_cmp(&cost(other)))?;
        let lead = metres.min(LEAD);
        Some((self.road.at(here + sense * lead / length).0, "Lantern", metres - lead))
    }
}
