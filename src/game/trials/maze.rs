//! A labyrinth of tinted panes. A light runs the way to its centre; walk it.

use std::{collections::HashMap, f32::consts::FRAC_PI_2, fmt, sync::Arc};

use fastrand::Rng;
use glam::{Affine3A, IVec2, Quat, Vec2, Vec3};

use super::{Attempt, Brief, Part, Rules, Status};
use crate::{
    game::{
        at_height,
        pose::Eye,
        stage::{beam, spark},
    },
    scene::{Light, Material, Object, Scene},
    world::{
        Colliders, Models, Solid, World, ease,
        layout::{self, PAVING, TERRACE, TERRACE_HEIGHT},
    },
};

pub const BRIEF: Brief = Brief {
    name: "maze",
    title: "Trial of glass",
    place: "the glass maze",
    prize: Part::Rudder,
    causeway: layout::MAZE_CAUSEWAY,
    heart: TERRACE,
    is_driven: false,
    hint: "Watch the light find its way to the centre",
    reset: "New puzzle",
    solved_event: "maze_solved",
    failed_event: None,
};

/// Cells are squares of paving, counted from the centre out to this far each way.
const HALF: i32 = layout::TERRACE_SQUARES / 2 - 1;
/// The square just outside the one gap in the outer wall.
const DOORSTEP: IVec2 = IVec2::new(-HALF - 1, 0);
/// Of several labyrinths, the one whose way is nearest this many cells long is taken.
const WANTED_LENGTH: usize = 30;
const PANE_HEIGHT: f32 = 2.7;
/// Cells a second.
const HINT_SPEED: f32 = 3.5;
/// A player who has wandered for this many seconds is shown the way again.
const LOST_SECONDS: f32 = 45.0;
const HINT_COLOR: Vec3 = Vec3::new(1.0, 0.75, 0.2);
const TINTS: [Vec3; 5] = [
    Vec3::new(0.05, 0.25, 0.95),
    Vec3::new(0.9, 0.08, 0.35),
    Vec3::new(0.02, 0.72, 0.5),
    Vec3::new(1.7, 0.72, 0.02),
    Vec3::new(0.02, 0.55, 0.9),
];

/// For each cell, its neighbour on the way to the centre.
type Onward = HashMap<IVec2, IVec2>;

struct Maze {
    onward: Onward,
    /// From the doorstep to the centre.
    way: Vec<IVec2>,
    colliders: Colliders,
    objects: Vec<Object>,
}

impl fmt::Debug for Maze {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Maze({:?})", self.way)
    }
}

pub fn new(world: &World, rng: &mut Rng) -> Arc<dyn Rules> {
    let onward = (0..12)
        .map(|_| carve(rng))
        .min_by_key(|onward| way_in(onward).len().abs_diff(WANTED_LENGTH))
        .unwrap_or_default();
    let (colliders, objects) = build(&world.models, &onward, rng);
    Arc::new(Maze { way: way_in(&onward), onward, colliders, objects })
}

fn is_inside(cell: IVec2) -> bool {
    cell.abs().max_element() <= HALF
}

fn place_of(cell: Vec2) -> Vec2 {
    TERRACE + cell * PAVING
}

/// Grows a tree from the centre: mostly from its newest tip, for long corridors, and now and then a side branch.
fn carve(rng: &mut Rng) -> Onward {
    let (mut onward, mut tips) =
        (Onward::from([(IVec2::ZERO, IVec2::ZERO), (DOORSTEP, DOORSTEP + IVec2::X)]), vec![IVec2::ZERO]);
    while !tips.is_empty() {
        let tip = if rng.u8(..8) == 0 { rng.u32(..tips.len() as u32) as usize } else { tips.len() - 1 };
        let neighbours = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].map(|step| tips[tip] + step);
        match rng.choice(
            neighbours.into_iter().filter(|cell| is_inside(*cell) && !onward.contains_key(cell)).collect::<Vec<_>>(),
        ) {
            Some(cell) => {
                onward.insert(cell, tips[tip]);
                tips.push(cell);
            }
            None => _ = tips.remove(tip),
        }
    }
    onward
}

fn way_in(onward: &Onward) -> Vec<IVec2> {
    std::iter::successors(Some(DOORSTEP), |cell| onward.get(cell).copied().filter(|next| next != cell)).collect()
}

/// A pane of stained glass wherever two cells are not joined.
fn build(models: &Models, onward: &Onward, rng: &mut Rng) -> (Colliders, Vec<Object>) {
    let (mut solids, mut objects) = (Vec::new(), Vec::new());
    for cell in (-HALF - 1..=HALF).flat_map(|y| (-HALF - 1..=HALF).map(move |x| IVec2::new(x, y))) {
        let post = Affine3A::from_translation(at_height(place_of(cell.as_vec2() + 0.5), TERRACE_HEIGHT));
        objects.extend(models.maze_post.iter().map(|part| part.transformed(post)));
        for (neighbour, turn) in
            [(cell + IVec2::Y, Quat::IDENTITY), (cell + IVec2::X, Quat::from_rotation_y(FRAC_PI_2))]
        {
            let is_joined = onward.get(&cell) == Some(&neighbour) || onward.get(&neighbour) == Some(&cell);
            if is_joined || !(is_inside(cell) || is_inside(neighbour)) {
                continue;
            }
            let foot = at_height(place_of((cell + neighbour).as_vec2() / 2.0), TERRACE_HEIGHT);
            let size = Vec3::new(PAVING + 0.09, PANE_HEIGHT, 0.09);
            solids.push(Solid::cuboid(foot + Vec3::Y * PANE_HEIGHT / 2.0, turn, size));
            let tint = TINTS[usize::from(rng.u8(..TINTS.len() as u8))];
            objects.extend(models.pane.iter().map(|part| {
                let mut part = part.transformed(Affine3A::from_rotation_translation(turn, foot));
                let Material { color, emission, double_sided, .. } = &mut part.material;
                if color.w < 1.0 {
                    // A faint glow keeps a pane's colour when the sun is on its other side.
                    (*color, *emission, *double_sided) = ((tint * 0.17).extend(color.w), tint * 2200.0, true);
                }
                part
            }));
        }
    }
    (Colliders::new(solids), objects)
}

impl Rules for Maze {
    fn play(&self, player: Vec2, _: &mut Vec<usize>) -> Option<bool> {
        (player.distance(TERRACE) < 0.42 * PAVING).then_some(true)
    }

    fn goal(&self, _: &[usize]) -> String {
        "Find the way to the centre".into()
    }

    fn hint_seconds(&self) -> f32 {
        self.way.len() as f32 / HINT_SPEED + 3.0
    }

    fn next_step(&self, player: Vec2, _: &[usize]) -> Vec2 {
        let cell = ((player - TERRACE) / PAVING).round().as_ivec2();
        place_of(self.onward.get(&cell).unwrap_or(&DOORSTEP).as_vec2())
    }

    fn colliders(&self) -> Option<&Colliders> {
        Some(&self.colliders)
    }

    fn overlook(&self, attempt: &Attempt) -> Option<Eye> {
        let (back, height, short) = match attempt.status {
            Status::Hinting => (25.0, 39.0, 3.5),
            // From the ground, the rails would sink through the eye.
            Status::Solved => (12.0, 15.0, -6.0),
            _ => return None,
        };
        let target = at_height(TERRACE - Vec2::X * short, TERRACE_HEIGHT);
        Some(Eye::looking(at_height(TERRACE - Vec2::X * back, height), target))
    }

    /// Through many panes the prize is only a smear.
    fn signpost(&self, _: Vec2, _: Vec2, _: &[usize]) -> Option<(Vec2, &'static str, f32)> {
        Some((TERRACE, "Centre", 0.0))
    }

    fn dress(&self, _: &World, attempt: &Attempt, seconds: f32, scene: &mut Scene) {
        // Once it is solved the whole maze sinks into the terrace, so the way out is short.
        let sunk = if attempt.status == Status::Solved { ease(0.0, 2.5, seconds) } else { 0.0 };
        if sunk < 1.0 {
            let sinking = Affine3A::from_translation(Vec3::NEG_Y * sunk * (PANE_HEIGHT + 0.5));
            scene.actors.extend(self.objects.iter().map(|object| object.transformed(sinking)));
        }
        let (is_hinting, is_lost) =
            (attempt.status == Status::Hinting, attempt.status == Status::Playing && seconds > LOST_SECONDS);
        if is_hinting || is_lost {
            // A player in the maze walks through the light, so for them it is small and keeps to the floor.
            let size = if is_hinting { 0.36 } else { 0.07 };
            let along = |cells: f32| {
                let [from, to] =
                    [0, 1].map(|ahead| self.way[(cells as usize + ahead).min(self.way.len() - 1)].as_vec2());
                at_height(place_of(from.lerp(to, cells.fract())), TERRACE_HEIGHT + 1.4 * size)
            };
            let running = if is_hinting { seconds % self.hint_seconds() } else { seconds - LOST_SECONDS };
            let reached = (running * HINT_SPEED).min(self.way.len() as f32 - 1.0);
            scene
                .actors
                .extend((0..(reached * 4.0) as u32).map(|bead| spark(along(bead as f32 / 4.0), HINT_COLOR, size)));
            scene.actors.push(spark(along(reached), HINT_COLOR, 2.0 * size));
            scene.actors.extend(is_hinting.then(|| beam(along(reached), HINT_COLOR, 0.5, 9.0)));
            scene.lights.push(Light {
                position: along(reached) + Vec3::Y,
                color: HINT_COLOR,
                candela: 40_000.0,
                range: 6.0,
                cone: None,
            });
        }
    }
}
