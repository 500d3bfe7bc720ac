//! A labyrinth of tinted panes. A light runs the way to its centre; walk it.

use std::{collections::HashMap, f32::consts::FRAC_PI_2};

use fastrand::Rng;
use glam::{IVec2, Quat, Vec2, Vec3};
use serde::Serialize;

use super::contract::{Attempt, Brief, Part, Rules, Status};
use crate::{
    game::movement::{at_height, pose::Eye},
    world::{
        Colliders, Solid,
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
pub const PANE_HEIGHT: f32 = 2.7;
/// Cells a second.
pub const HINT_SPEED: f32 = 3.5;
/// How many tints of glass there are.
pub const TINT_COUNT: u8 = 5;

/// For each cell, its neighbour on the way to the centre.
type Onward = HashMap<IVec2, IVec2>;

#[derive(Serialize)]
pub struct Maze {
    /// This and the colliders follow from the pieces.
    #[serde(skip)]
    onward: Onward,
    /// From the doorstep to the centre.
    pub way: Vec<IVec2>,
    #[serde(skip)]
    colliders: Colliders,
    pub pieces: Vec<Piece>,
}

/// Each stands on its foot.
#[derive(Serialize)]
pub enum Piece {
    Post { foot: Vec3 },
    Pane { foot: Vec3, turn: Quat, tint: u8 },
}

impl Maze {
    pub fn new(rng: &mut Rng) -> Self {
        let onward = (0..12)
            .map(|_| carve(rng))
            .min_by_key(|onward| way_in(onward).len().abs_diff(WANTED_LENGTH))
            .unwrap_or_default();
        let (colliders, pieces) = build(&onward, rng);
        Self { way: way_in(&onward), onward, colliders, pieces }
    }
}

fn is_inside(cell: IVec2) -> bool {
    cell.abs().max_element() <= HALF
}

pub fn place_of(cell: Vec2) -> Vec2 {
    TERRACE + cell * PAVING
}

/// The growing-tree algorithm, from the centre: mostly from the newest tip, for long corridors, and now and then
/// a side branch.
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
fn build(onward: &Onward, rng: &mut Rng) -> (Colliders, Vec<Piece>) {
    let (mut solids, mut pieces) = (Vec::new(), Vec::new());
    for cell in (-HALF - 1..=HALF).flat_map(|y| (-HALF - 1..=HALF).map(move |x| IVec2::new(x, y))) {
        pieces.push(Piece::Post { foot: at_height(place_of(cell.as_vec2() + 0.5), TERRACE_HEIGHT) });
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
            pieces.push(Piece::Pane { foot, turn, tint: rng.u8(..TINT_COUNT) });
        }
    }
    (Colliders::new(solids), pieces)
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

    fn way_out(&self, player: Vec2, is_solved: bool) -> Option<Vec2> {
        let cell = ((player - TERRACE) / PAVING).round().as_ivec2();
        let next = match self.way.iter().position(|it| *it == cell) {
            _ if (player - TERRACE).abs().max_element() > layout::MAZE_HALF + if is_solved { 0.6 } else { 0.0 } => {
                return None;
            }
            _ if is_solved => DOORSTEP - IVec2::X,
            Some(index) => self.way[index.saturating_sub(1)],
            None => *self.onward.get(&cell)?,
        };
        Some(place_of(next.as_vec2()))
    }

    fn colliders(&self, is_solved: bool) -> Option<&Colliders> {
        (!is_solved).then_some(&self.colliders)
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
}
