//! Dusk and fog fall on the forest. Drive round by headlight, and light every lantern.

use std::{fmt, sync::Arc};

use fastrand::Rng;
use glam::{Vec2, Vec3, Vec3Swizzles, Vec4};

use super::{Attempt, Brief, Part, Rules, Status};
use crate::{
    game::{at_height, stage::beam},
    scene::{Emitter, Light, Scene},
    world::{Road, World, ease, layout},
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
    reset: "Start over",
    solved_event: "lanterns_solved",
    failed_event: None,
};

/// A lantern is lit from this distance.
const REACH: f32 = 9.0;
/// Where the flame is on a lantern's model.
const FLAME: Vec3 = Vec3::new(0.8, 2.2, 0.0);
const AMBER: Vec3 = Vec3::new(1.0, 0.52, 0.14);
const CANDELA: f32 = 55_000.0;
/// Metres that the marker keeps ahead of the car, and that it will go farther to save turning round.
const LEAD: f32 = 12.0;
const TURNING_ROUND: f32 = 80.0;
const SWARMS: u16 = 40;
const SECONDS_EACH: f32 = 0.5;

struct Lanterns {
    flames: Vec<Vec3>,
    road: Arc<Road>,
    /// How far round the road each stands.
    shares: Vec<f32>,
}

pub fn new(world: &World, _: &mut Rng) -> Arc<dyn Rules> {
    let flames: Vec<_> = world.lanterns.iter().map(|lantern| lantern.transform_point3(FLAME)).collect();
    let shares = flames.iter().map(|flame| world.road.share_at(flame.xz())).collect();
    Arc::new(Lanterns { flames, road: world.road.clone(), shares })
}

impl Lanterns {
    fn unlit<'a>(&'a self, marks: &'a [usize]) -> impl Iterator<Item = (usize, Vec2)> + 'a {
        self.flames.iter().map(|flame| flame.xz()).enumerate().filter(|(lantern, _)| !marks.contains(lantern))
    }
}

/// They hang over one stretch of the track, and so show where it runs beyond the headlights.
fn fireflies(world: &World, swarm: u16, brightness: f32) -> Emitter {
    let [(from, way), (to, _)] = [swarm, swarm + 1].map(|end| world.road.at(f32::from(end) / f32::from(SWARMS)));
    let path = [from, to].map(|point| world.on_ground(point) + Vec3::Y * 1.9);
    Emitter {
        times: [-100.0, -5.0],
        path,
        spans: [at_height(way.perp() * 6.0, 0.0), Vec3::Y * 1.2],
        lifetime: 5.0,
        repeats: true,
        spread: 0.35,
        radii: [0.0, 0.06],
        colors: [Vec4::W * brightness; 2],
        emissions: [Vec3::new(0.75, 1.0, 0.12) * 9000.0; 2],
        ..Emitter::new(40, path[0], 0.0)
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

    fn dress(&self, world: &World, attempt: &Attempt, seconds: f32, scene: &mut Scene) {
        if attempt.status == Status::Playing {
            let (eye, dusk) = (scene.camera.eye, ease(2.0, 6.0, seconds));
            let swarms = (0..SWARMS).map(|swarm| fireflies(world, swarm, dusk));
            scene.emitters.extend(swarms.filter(|swarm| swarm.path[0].distance(eye) < 70.0));
        }
        for (lantern, (place, &flame)) in world.lanterns.iter().zip(&self.flames).enumerate() {
            let is_lit = attempt.status == Status::Solved || attempt.marks.contains(&lantern);
            let flicker =
                1.0 + 0.05 * (scene.time * 9.0 + lantern as f64).sin() as f32 * (scene.time * 3.7).sin() as f32;
            scene.actors.extend(world.models.lantern.iter().map(|part| {
                let mut part = part.transformed(*place);
                // An ember, to find it by.
                part.material.emission *= if is_lit { flicker } else { 0.02 };
                part
            }));
            scene.lights.extend(is_lit.then_some(Light {
                position: flame,
                color: AMBER,
                candela: CANDELA * flicker,
                range: 17.0,
                cone: None,
            }));
            let into_turn = seconds % self.hint_seconds() - lantern as f32 * SECONDS_EACH;
            if attempt.status == Status::Hinting && into_turn > 0.0 {
                scene.actors.push(beam(flame, AMBER * ease(0.0, 0.2, into_turn), 3.5, 110.0));
            }
        }
    }
}

/// The state's hash is of this text, and the lanterns are the same in every game.
impl fmt::Debug for Lanterns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Lanterns")
    }
}
