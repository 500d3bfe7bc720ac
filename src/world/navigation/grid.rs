//! The ground as squares, each judged for one kind of mover when it is first asked about.

use std::sync::{
    Arc,
    atomic::{AtomicU8, Ordering::Relaxed},
};

use glam::{IVec2, Vec2, Vec3};

use crate::{
    scene::HeightField,
    world::{
        Colliders, Road, Solid,
        layout::{self, MAZE_HALF, TERRACE},
    },
};

/// Metres along a cell's side.
pub const CELL: f32 = 0.5;

/// What has to get through.
#[derive(Clone, Copy)]
pub struct Mover {
    pub radius: f32,
    /// What is lower is passed over.
    pub step: f32,
    /// The room that it likes to have beside it.
    margin: f32,
    /// The slopes at which the going gets rough, gets tight, and ends.
    slopes: [f32; 3],
    /// Whether it keeps to the maze's outside. Only the maze's own rules know the way within.
    shuns_maze: bool,
}

impl Mover {
    pub const WALKER: Self = Self { radius: 0.35, step: 0.5, margin: 0.4, slopes: [0.5, 0.85, 1.05], shuns_maze: true };
    pub const CAR: Self = Self { radius: 0.85, step: 0.27, margin: 1.0, slopes: [0.25, 0.45, 0.7], shuns_maze: false };
}

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Going {
    /// Paving, or the track.
    Road = 1,
    Easy,
    Rough,
    /// Close to something, to the water or to a cliff.
    Tight,
    /// It can only be come down.
    Cliff,
    Blocked,
}

pub struct Grid {
    pub ground: Arc<HeightField>,
    colliders: Arc<Colliders>,
    road: Arc<Road>,
    mover: Mover,
    side: i32,
    /// Zero until it has been judged.
    cells: Vec<AtomicU8>,
}

impl Grid {
    pub fn new(ground: Arc<HeightField>, colliders: Arc<Colliders>, road: Arc<Road>, mover: Mover) -> Self {
        let side = (ground.width() / CELL) as i32;
        Self { cells: (0..side * side).map(|_| AtomicU8::new(0)).collect(), ground, colliders, road, mover, side }
    }

    pub fn cell_at(&self, point: Vec2) -> IVec2 {
        ((point - self.ground.corner()) / CELL).floor().as_ivec2()
    }

    pub fn middle_of(&self, cell: IVec2) -> Vec2 {
        self.ground.corner() + (cell.as_vec2() + 0.5) * CELL
    }

    pub fn going(&self, cell: IVec2) -> Going {
        use Going::*;
        if cell.min_element() < 0 || cell.max_element() >= self.side {
            return Blocked;
        }
        let known = &self.cells[(cell.y * self.side + cell.x) as usize];
        if known.load(Relaxed) == 0 {
            known.store(self.judge(self.middle_of(cell)) as u8, Relaxed);
        }
        [Road, Easy, Rough, Tight, Cliff, Blocked][usize::from(known.load(Relaxed)) - 1]
    }

    /// Whether nothing solid stands between two points close together.
    pub fn is_open_between(&self, from: Vec2, to: Vec2) -> bool {
        let [from, to] = [from, to].map(|it| Vec3::new(it.x, self.ground.height_at(it) + self.mover.step + 0.3, it.y));
        !self.is_in_the_way(&Solid::capsule(from, to, 0.15))
    }

    fn is_in_the_way(&self, body: &Solid) -> bool {
        self.colliders.near(body, 0.0).into_iter().any(|solid| body.overlap(solid).is_some())
    }

    fn judge(&self, point: Vec2) -> Going {
        let Mover { radius, step, margin, slopes, shuns_maze } = self.mover;
        let height = self.ground.height_at(point);
        let depth = layout::water_level(point) - height;
        let from_maze = if shuns_maze { (point - TERRACE).abs().max_element() - MAZE_HALF } else { f32::MAX };
        if depth > 0.2 || from_maze < radius + 0.1 {
            return Going::Blocked;
        }
        let touches = |radius: f32| {
            let lowest = Vec3::new(point.x, height + step + radius, point.y);
            self.is_in_the_way(&Solid::capsule(lowest, lowest + Vec3::Y * (1.4 - 2.0 * radius).max(0.01), radius))
        };
        let is_by_crate = layout::CRATES.iter().any(|it| it.distance(point) < 0.7 + radius + margin);
        let (is_close, slope) = (touches(radius + margin), self.ground.slope_at(point).length());
        match slope {
            _ if is_close && touches(radius + 0.02) => Going::Blocked,
            _ if slope > slopes[2] => Going::Cliff,
            _ if is_close || is_by_crate || depth > 0.0 || slope > slopes[1] || from_maze < radius + margin => {
                Going::Tight
            }
            _ if slope > slopes[0] => Going::Rough,
            _ if layout::is_paved(point) || self.road.distance(point) < Road::HALF_WIDTH => Going::Road,
            _ => Going::Easy,
        }
    }
}
