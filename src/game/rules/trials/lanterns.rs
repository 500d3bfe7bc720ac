//! Dusk and fog fall on the forest. Drive round by headlight, and light every lantern.

use std::sync::Arc;

use fastrand::Rng;
use glam::{Affine3A, Quat, Vec2, Vec3, Vec3Swizzles};
use serde::Serialize;

use super::contract::{Attempt, Brief, Part, Rules, Status};
use crate::{
    game::movement::{at_height, pose::Eye},
    world::{Colliders, Road, Solid, World, layout},
};

pub const BRIEF: Brief = Brief {
    name: "lanterns",
    title: "Trial of the lanterns",
    place: "the forest",
    prize: Part::Engine,
    causeway: layout::FOREST_CAUSEWAY,
    heart: Vec2::new(layout::FOREST_CAUSEWAY.far_end.x + 4.0, layout::FOREST_CAUSEWAY.far_end.y - 2.0),
    is_driven: true,
    hint: "The beams show where the lanterns stand round the lake",
    reset: "New puzzle",
    solved_event: "lanterns_solved",
    failed_event: None,
};

const COUNT: u16 = 10;
/// The hint waits this long for the view to get to the lake.
pub const LEAD_IN: f32 = 2.5;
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
    /// Each with its arm toward the track.
    pub posts: Vec<Affine3A>,
    pub flames: Vec<Vec3>,
    #[serde(skip)]
    colliders: Colliders,
    /// The world's.
    #[serde(skip)]
    road: Arc<Road>,
    /// How far round the road each stands.
    shares: Vec<f32>,
}

impl Lanterns {
    /// It leaves `rng` as it is, so that a seed's sky run, which is dealt next, stays the one that it has always been.
    pub fn new(world: &World, rng: &Rng) -> Self {
        let mut rng = Rng::with_seed(!rng.get_seed());
        let mut deal = |number: u16| {
            let (middle, way) = world.road.at((f32::from(number) + 0.2 + 0.6 * rng.f32()) / f32::from(COUNT));
            let inward = way.perp() * if rng.bool() { 1.0 } else { -1.0 };
            Affine3A::from_rotation_translation(
                Quat::from_rotation_y(-inward.to_angle()),
                world.on_ground(middle - inward * 3.1),
            )
        };
        // Of a few places, the one with the fewest trees to hide it, and not in the way from the causeway.
        let crowding = |post: &Affine3A| {
            let around = Solid::ball(post.transform_point3(FLAME), 2.5);
            world.colliders.near(&around, 0.0).len() + 9 * usize::from(world.road.distance(post.translation.xz()) < 2.9)
        };
        let posts: Vec<_> = (0..COUNT).filter_map(|number| (0..4).map(|_| deal(number)).min_by_key(crowding)).collect();
        let flames: Vec<_> = posts.iter().map(|post| post.transform_point3(FLAME)).collect();
        let shares = flames.iter().map(|flame| world.road.share_at(flame.xz())).collect();
        let solid =
            |post: &Affine3A| Solid::capsule(post.translation.into(), post.transform_point3(Vec3::Y * 3.0), 0.1);
        Self {
            colliders: Colliders::new(posts.iter().map(solid).collect()),
            posts,
            flames,
            road: world.road.clone(),
            shares,
        }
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
        self.flames.len() as f32 * SECONDS_EACH + LEAD_IN + 2.0
    }

    fn hinted(&self, seconds: f32) -> Option<usize> {
        let turn = (seconds % self.hint_seconds() - LEAD_IN) / SECONDS_EACH;
        Some(turn as usize).filter(|lantern| turn >= 0.0 && *lantern < self.flames.len())
    }

    /// From the wall the trees hide the lake.
    fn overlook(&self, attempt: &Attempt) -> Option<Eye> {
        let lake = layout::LAKE_AREA[0].midpoint(layout::LAKE_AREA[1]);
        let eye = Eye::looking(
            at_height(lake + Vec2::new(-128.0, 78.0), 118.0),
            at_height(lake + Vec2::new(-14.0, 9.0), 0.0),
        );
        (attempt.status == Status::Hinting).then_some(eye)
    }

    fn colliders(&self, _: bool) -> Option<&Colliders> {
        Some(&self.colliders)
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
