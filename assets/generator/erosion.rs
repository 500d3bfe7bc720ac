//! Carves valleys by the stream-power law: land rises, and each stream cuts down until it is just steep enough
//! for the water that it carries. Slopes and drainage are found from each other in turn, on ever finer grids.

use std::{cmp::Reverse, collections::BinaryHeap};

use fastrand::Rng;
use glam::{IVec2, Vec2};

/// A stream's slope falls with this power of the area that it drains.
const CONCAVITY: f32 = 0.42;
const NEIGHBOURS: [[i32; 2]; 8] = [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]];

/// Values on a square grid over the unit square round the origin.
#[derive(Clone)]
pub struct Grid {
    pub side: usize,
    pub values: Vec<f32>,
}

impl Grid {
    pub fn from_fn(side: usize, value: impl FnMut(Vec2) -> f32) -> Self {
        let place = |index: usize| Vec2::new((index % side) as f32, (index / side) as f32) / (side - 1) as f32 - 0.5;
        Self { side, values: (0..side * side).map(place).map(value).collect() }
    }

    pub fn at(&self, point: Vec2) -> f32 {
        let place = ((point + 0.5) * (self.side - 1) as f32).clamp(Vec2::ZERO, Vec2::splat(self.side as f32 - 1.001));
        let row = |first: usize| self.values[first] + (self.values[first + 1] - self.values[first]) * place.x.fract();
        let first = place.y as usize * self.side + place.x as usize;
        row(first) + (row(first + self.side) - row(first)) * place.y.fract()
    }

    pub fn blurred(&self) -> Self {
        let reach = 0.6 / self.side as f32;
        let corners = [Vec2::ONE, Vec2::NEG_ONE, Vec2::new(1.0, -1.0), Vec2::new(-1.0, 1.0)];
        Self::from_fn(self.side, |point| {
            corners.map(|corner| self.at(point + corner * reach)).iter().sum::<f32>() / 4.0
        })
    }

    fn neighbours(&self, index: usize) -> impl Iterator<Item = (usize, f32)> {
        let (side, at) = (self.side as i32, IVec2::new((index % self.side) as i32, (index / self.side) as i32));
        NEIGHBOURS.into_iter().map(IVec2::from).filter_map(move |step| {
            let next = at + step;
            (next.min_element() >= 0 && next.max_element() < side)
                .then(|| ((next.y * side + next.x) as usize, step.as_vec2().length() / side as f32))
        })
    }
}

/// Returns heights with their peak at 1, and the share of the square that drains through each point.
/// Water leaves the land wherever `uplift` is not above zero, and cuts no channel until it drains
/// about the share `hillside`.
pub fn erode(side: usize, seed: u64, hillside: f32, uplift: impl Fn(Vec2) -> f32) -> [Grid; 2] {
    let rng = &mut Rng::with_seed(seed);
    let mut heights = Grid::from_fn(side / 8, |_| rng.f32() * 0.01);
    let mut drained = heights.clone();
    for (side, rounds) in [(side / 8, 30), (side / 4, 14), (side / 2, 8), (side, 4)] {
        let uplift = Grid::from_fn(side, &uplift);
        heights = Grid::from_fn(side, |point| heights.at(point));
        for _ in 0..rounds {
            let order = drainage(&heights, &uplift, rng);
            drained = Grid { side, values: vec![(side as f32).powi(-2); side * side] };
            order.iter().rev().for_each(|&(cell, outlet, _)| drained.values[outlet] += drained.values[cell]);
            let mut settled = vec![0.0; side * side];
            for (cell, outlet, run) in order {
                settled[cell] =
                    settled[outlet] + run * uplift.values[cell] * (drained.values[cell] + hillside).powf(-CONCAVITY);
            }
            let peak = settled.iter().copied().fold(0.0, f32::max);
            heights
                .values
                .iter_mut()
                .zip(settled)
                .for_each(|(height, settled)| *height += 0.4 * (settled / peak - *height));
        }
    }
    [heights, drained]
}

/// Each cell of the land, the one that it drains into and the distance to that; outlets before their sources.
/// A priority flood up from the coast finds a way out of every pit.
fn drainage(heights: &Grid, uplift: &Grid, rng: &mut Rng) -> Vec<(usize, usize, f32)> {
    let mut is_drained: Vec<_> = uplift.values.iter().map(|uplift| *uplift <= 0.0).collect();
    let mut is_queued = is_drained.clone();
    let is_coast = |cell: &usize| !is_drained[*cell] && heights.neighbours(*cell).any(|(next, _)| is_drained[next]);
    let entry = |cell: usize| Reverse((heights.values[cell].max(0.0).to_bits(), cell));
    let mut queue: BinaryHeap<_> = (0..is_drained.len()).filter(is_coast).map(entry).collect();
    queue.iter().for_each(|Reverse((_, cell))| is_queued[*cell] = true);
    let mut order = Vec::new();
    while let Some(Reverse((_, cell))) = queue.pop() {
        // Chance has a say, or every valley would run along the grid.
        let fall = |(next, run): (usize, f32)| {
            ((heights.values[cell] - heights.values[next]) / run * (0.4 + rng.f32()), next, run)
        };
        let steepest = heights
            .neighbours(cell)
            .filter(|(next, _)| is_drained[*next])
            .map(fall)
            .max_by(|one, other| one.0.total_cmp(&other.0));
        order.extend(steepest.map(|(_, outlet, run)| (cell, outlet, run)));
        is_drained[cell] = true;
        queue.extend(
            heights
                .neighbours(cell)
                .filter(|(next, _)| !std::mem::replace(&mut is_queued[*next], true))
                .map(|(next, _)| entry(next)),
        );
    }
    order
}
