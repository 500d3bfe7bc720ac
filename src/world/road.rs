//! The dirt track that runs round the forest's lake.

use glam::{FloatExt, IVec2, Vec2, Vec3, Vec3Swizzles};

use super::{
    ease,
    layout::{FOREST, FOREST_CAUSEWAY, FOREST_WIDTH, LAKE_AREA, LAKE_LEVEL},
};
use crate::scene::HeightField;

/// From the island's middle. The first is where the causeway meets it.
const BENDS: [[f32; 2]; 13] = [
    [-109.0, 56.0],
    [-88.0, 74.0],
    [-60.0, 70.0],
    [-34.0, 72.0],
    [-4.0, 62.0],
    [18.0, 38.0],
    [27.0, 8.0],
    [19.0, -22.0],
    [-4.0, -48.0],
    [-38.0, -64.0],
    [-76.0, -62.0],
    [-103.0, -30.0],
    [-104.0, 14.0],
];
const POINTS_PER_BEND: usize = 20;
/// Its banks reach this far from its middle.
const REACH: f32 = 10.0;
const GRID: i32 = FOREST_WIDTH as i32;

pub struct Road {
    /// A closed loop, a metre or two apart.
    points: Vec<Vec3>,
    /// For each square metre of the island, the nearest point if one is within reach.
    nearest: Vec<Option<u16>>,
}

/// How a point lies to the road.
#[derive(Clone, Copy)]
pub struct Beside {
    pub distance: f32,
    /// The road's own height there.
    height: f32,
    index: usize,
}

impl Road {
    pub const HALF_WIDTH: f32 = 1.9;

    pub fn new(hills: &HeightField) -> Self {
        let count = BENDS.len() * POINTS_PER_BEND;
        // A Catmull-Rom spline through the bends.
        let place = |index: usize| {
            let [a, b, c, d] = [0, 1, 2, 3]
                .map(|it| Vec2::from(BENDS[(index / POINTS_PER_BEND + BENDS.len() - 1 + it) % BENDS.len()]));
            let t = (index % POINTS_PER_BEND) as f32 / POINTS_PER_BEND as f32;
            FOREST + b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
        };
        // It is graded, but never cut so low that the lake would run out.
        let lowest = |point: Vec2| {
            LAKE_LEVEL + 0.9 - 0.15 * (point.distance(point.clamp(LAKE_AREA[0], LAKE_AREA[1])) - 5.0).max(0.0)
        };
        let mut heights: Vec<_> = (0..count).map(|index| hills.height_at(place(index))).collect();
        for _ in 0..40 {
            let mean =
                |index: usize| [count - 1, 0, 1].map(|step| heights[(index + step) % count]).iter().sum::<f32>() / 3.0;
            heights = (0..count).map(|index| mean(index).max(lowest(place(index)))).collect();
        }
        let points: Vec<_> = (0..count).map(|index| place(index).extend(heights[index]).xzy()).collect();

        let (mut nearest, reach) = (vec![None::<u16>; (GRID * GRID) as usize], REACH as i32 + 1);
        for (index, point) in points.iter().enumerate() {
            for offset in (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| IVec2::new(x, y).as_vec2())) {
                let (middle, Some(cell)) = (point.xz().floor() + offset + 0.5, cell_of(point.xz() + offset)) else {
                    continue;
                };
                if nearest[cell]
                    .is_none_or(|other| point.xz().distance(middle) < points[usize::from(other)].xz().distance(middle))
                {
                    nearest[cell] = Some(index as u16);
                }
            }
        }
        Self { points, nearest }
    }

    pub fn beside(&self, point: Vec2) -> Option<Beside> {
        let nearest = usize::from(self.nearest[cell_of(point)?]?) + self.points.len();
        let beside_stretch = |index: usize| {
            let (from, to) = (self.point(index), self.point(index + 1));
            let way = (to - from).xz();
            let on_road = from.lerp(to, ((point - from.xz()).dot(way) / way.length_squared()).clamp(0.0, 1.0));
            Beside { distance: on_road.xz().distance(point), height: on_road.y, index }
        };
        (nearest - 2..nearest + 2).map(beside_stretch).min_by(|one, other| one.distance.total_cmp(&other.distance))
    }

    /// Metres to its middle line, or to the stretch that joins it to the causeway.
    pub fn distance(&self, point: Vec2) -> f32 {
        let (start, way) = (FOREST_CAUSEWAY.far_end, self.points[0].xz() - FOREST_CAUSEWAY.far_end);
        let to_spur = point.distance(start + way * ((point - start).dot(way) / way.length_squared()).clamp(0.0, 1.0));
        self.beside(point).map_or(to_spur, |beside| beside.distance.min(to_spur))
    }

    /// The ground at `point`, once the road has been cut into hills of this height.
    pub(super) fn cut(&self, point: Vec2, height: f32) -> f32 {
        self.beside(point)
            .map_or(height, |beside| beside.height.lerp(height, ease(Self::HALF_WIDTH + 0.5, REACH, beside.distance)))
    }

    fn point(&self, index: usize) -> Vec3 {
        self.points[index % self.points.len()]
    }

    /// The place this share of the way round, and the way that it runs there.
    pub fn at(&self, share: f32) -> (Vec2, Vec2) {
        let index = (share.rem_euclid(1.0) * self.points.len() as f32) as usize;
        (self.point(index).xz(), (self.point(index + 1) - self.point(index)).xz().normalize())
    }

    /// The share of the way round at which it comes nearest to `point`.
    pub fn share_at(&self, point: Vec2) -> f32 {
        let remoteness = |index: &usize| self.point(*index).xz().distance_squared(point);
        let nearest = (0..self.points.len()).min_by(|one, other| remoteness(one).total_cmp(&remoteness(other)));
        (nearest.unwrap_or(0) as f32 + 0.5) / self.points.len() as f32
    }

    pub fn length(&self) -> f32 {
        (0..self.points.len()).map(|index| self.point(index).distance(self.point(index + 1))).sum()
    }

    /// What to steer for, to get onto it from the causeway and then to follow it.
    pub fn ahead(&self, from: Vec2) -> Vec2 {
        match self.beside(from).filter(|beside| beside.distance < 7.0) {
            Some(beside) => self.point(beside.index + 5).xz(),
            None => FOREST_CAUSEWAY.home_end + FOREST_CAUSEWAY.outward() * (FOREST_CAUSEWAY.locate(from).x + 9.0),
        }
    }
}

fn cell_of(point: Vec2) -> Option<usize> {
    let cell = (point - FOREST).floor().as_ivec2() + GRID / 2;
    (cell.min_element() >= 0 && cell.max_element() < GRID).then(|| (cell.y * GRID + cell.x) as usize)
}
