//! Routes over ground that can be walked or driven.
//!
//! Each goal has a flow field: Dijkstra's algorithm spreads from the goal over a grid, but only as far as anyone has
//! asked from. A route follows the field, and is pulled straight as far as the ground allows.

mod grid;

use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;
use glam::{IVec2, Vec2};
use pathfinding::directed::dijkstra::{DijkstraReachableItem, dijkstra_reach};

pub use self::grid::Mover;
use self::grid::{CELL, Going, Grid};
use super::{Colliders, Road};
use crate::scene::HeightField;

/// Stands for the goal itself, from which the search begins.
const GOAL: IVec2 = IVec2::MAX;
/// Cells each way in which a mover on a blocked one looks for a way on.
const ENTRY_REACH: i32 = 9;
/// Cells of a route that may be pulled straight.
const FARTHEST_LEAD: usize = 260;

/// A place, and the metres from it within which it has been reached.
pub type Target = (Vec2, f32);

/// Where to head for now.
#[derive(Clone, Copy, Debug)]
pub struct Lead {
    pub place: Vec2,
    /// Metres from there to the goal.
    pub beyond: f32,
}

pub struct Navigation {
    grid: Arc<Grid>,
    fields: Mutex<Vec<(Target, Field)>>,
}

struct Field {
    /// For each cell, the next on the way and the metres that are left.
    onward: HashMap<IVec2, (IVec2, f32)>,
    search: Box<dyn Iterator<Item = DijkstraReachableItem<IVec2, u32>> + Send>,
}

impl Navigation {
    pub fn new(ground: Arc<HeightField>, colliders: Arc<Colliders>, road: Arc<Road>, mover: Mover) -> Self {
        Self { grid: Arc::new(Grid::new(ground, colliders, road, mover)), fields: Mutex::default() }
    }

    /// The whole way. None if there is none.
    pub fn route(&self, from: Vec2, to: Target) -> Option<Vec<Vec2>> {
        Some(self.cells(from, to, usize::MAX)?.into_iter().map(|(cell, _)| self.grid.middle_of(cell)).collect())
    }

    /// The farthest point of the way that can be made for in a straight line.
    pub fn lead(&self, from: Vec2, to: Target) -> Option<Lead> {
        let cells = self.cells(from, to, FARTHEST_LEAD)?;
        let (mut best, mut worst, mut due) = (cells[cells.len().min(2) - 1], Going::Easy, 2);
        for (index, &(cell, left)) in cells.iter().enumerate() {
            // A short cut may be as rough as the route is, but keeps its distance from everything.
            worst = if self.grid.going(cell) > Going::Easy { Going::Rough } else { worst };
            if index == due || index + 1 == cells.len() {
                if !self.is_straight(from, self.grid.middle_of(cell), worst, &cells[..cells.len().min(3)]) {
                    break;
                }
                (best, due) = ((cell, left), index + 1 + index / 24);
            }
        }
        let is_last = best.1 == 0.0;
        Some(if is_last {
            Lead { place: to.0, beyond: 0.0 }
        } else {
            Lead { place: self.grid.middle_of(best.0), beyond: best.1 + to.1 }
        })
    }

    fn is_straight(&self, from: Vec2, to: Vec2, worst: Going, first: &[(IVec2, f32)]) -> bool {
        let steps = (from.distance(to) / CELL * 2.0).ceil();
        let mut cells = (1..=steps as u32).map(|step| self.grid.cell_at(from.lerp(to, step as f32 / steps)));
        cells.all(|cell| self.grid.going(cell) <= worst || first.iter().any(|it| it.0 == cell))
    }

    /// Up to `most` cells of the way, each with the metres that are left from it.
    fn cells(&self, from: Vec2, to: Target, most: usize) -> Option<Vec<(IVec2, f32)>> {
        let mut fields = self.fields.lock().unwrap_or_else(PoisonError::into_inner);
        let index = fields.iter().position(|(target, _)| *target == to).unwrap_or(fields.len());
        if index == fields.len() {
            fields.push((to, Field::new(self.grid.clone(), to)));
        }
        let (field, own) = (&mut fields[index].1, self.grid.cell_at(from));
        let is_clear = self.grid.going(own) < Going::Tight;
        let first = (is_clear && field.reaches(own))
            .then_some(own)
            .or_else(|| self.entries(from).into_iter().find(|cell| field.reaches(*cell)))?;
        let next = |cell: &IVec2| Some(field.onward[cell].0).filter(|next| *next != GOAL);
        Some(std::iter::successors(Some(first), next).take(most).map(|cell| (cell, field.onward[&cell].1)).collect())
    }

    /// Cells to join a route at: the nearest first, and those behind something last.
    fn entries(&self, from: Vec2) -> Vec<IVec2> {
        let within = |reach: i32| {
            let mut cells = Vec::from_iter(
                square(self.grid.cell_at(from), reach).filter(|it| self.grid.going(*it) < Going::Blocked),
            );
            cells.sort_by_key(|cell| (self.grid.middle_of(*cell).distance_squared(from) * 1e3) as u32);
            cells
        };
        let mut cells = within(2);
        cells.retain(|cell| self.grid.is_open_between(from, self.grid.middle_of(*cell)));
        if cells.is_empty() { within(ENTRY_REACH) } else { cells }
    }
}

fn square(middle: IVec2, reach: i32) -> impl Iterator<Item = IVec2> {
    (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| middle + IVec2::new(x, y)))
}

impl Field {
    fn new(grid: Arc<Grid>, (place, range): Target) -> Self {
        let successors = move |&cell: &IVec2| -> Vec<_> {
            if cell == GOAL {
                let is_there =
                    |it: &IVec2| grid.middle_of(*it).distance(place) <= range && grid.going(*it) < Going::Cliff;
                return square(grid.cell_at(place), (range / CELL) as i32 + 1)
                    .filter(is_there)
                    .map(|it| (it, 0))
                    .collect();
            }
            square(cell, 1).filter_map(|from| Some((from, cost(&grid, from, cell)?))).collect()
        };
        Self { onward: HashMap::default(), search: Box::new(dijkstra_reach(&GOAL, successors)) }
    }

    fn reaches(&mut self, cell: IVec2) -> bool {
        while !self.onward.contains_key(&cell) {
            let Some(DijkstraReachableItem { node, parent, .. }) = self.search.next() else { return false };
            let next = parent.unwrap_or(GOAL);
            let left = if next == GOAL { 0.0 } else { self.onward[&next].1 + (next - node).as_vec2().length() * CELL };
            self.onward.insert(node, (next, left));
        }
        true
    }
}

/// Of the step from one cell to its neighbour, if it can be made.
fn cost(grid: &Grid, from: IVec2, to: IVec2) -> Option<u32> {
    let (is_diagonal, here, there) = (from.x != to.x && from.y != to.y, grid.going(from), grid.going(to));
    let worse = if here > there { here } else { there };
    let drop = || grid.ground.height_at(grid.middle_of(from)) - grid.ground.height_at(grid.middle_of(to));
    let effort = match worse {
        _ if from == to || (is_diagonal && worse >= Going::Tight) => return None,
        Going::Road => 8,
        Going::Easy => 10,
        Going::Rough => 16,
        Going::Tight => 70,
        Going::Cliff if drop() > 0.3 * CELL => 300,
        Going::Cliff | Going::Blocked => return None,
    };
    Some(effort * if is_diagonal { 14 } else { 10 })
}
