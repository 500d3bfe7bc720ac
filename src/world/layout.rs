//! Where the places are, as X and Z. The sun is in the west, at -X, and north is -Z.

use glam::{Affine3A, EulerRot, Quat, Vec2, Vec3};

pub const SEA_LEVEL: f32 = 0.0;
/// Too deep to see, so the field's edge does not show.
pub const SEABED: f32 = -12.0;

pub const HOME: Vec2 = Vec2::new(10.0, 116.0);
pub const HOME_RADIUS: f32 = 55.0;
/// What the player faces on being set down with a prize.
pub const HOMEWARD: Vec3 = Vec3::new(HOME.x, 4.0, HOME.y);
/// The height of the meadow, where it is level.
pub const MEADOW_HEIGHT: f32 = 2.3;
/// The aircraft stands at the first end and takes off toward the second.
pub const STRIP: [Vec2; 2] = [Vec2::new(38.0, 130.0), Vec2::new(-32.0, 130.0)];

/// The distance to the strip's middle line.
pub fn from_strip(point: Vec2) -> f32 {
    point.distance(point.clamp(STRIP[1], STRIP[0]))
}

pub const WAKING_PLACE: Vec2 = Vec2::new(33.7, 138.7);
pub const CRATES: [Vec2; 3] = [Vec2::new(42.4, 125.2), Vec2::new(41.0, 123.6), Vec2::new(32.0, 122.6)];

pub const WELL: Vec2 = Vec2::new(42.0, 42.0);
pub const WELL_SCALE: f32 = 1.6;
pub const DOME_RADIUS: f32 = 13.0;

pub const DESERT: Vec2 = Vec2::new(0.0, -76.0);
pub const DESERT_RADIUS: f32 = 104.0;
pub const PILLAR_CIRCLE: Vec2 = Vec2::new(14.0, -30.0);

pub const FOREST: Vec2 = Vec2::new(312.0, -40.0);
/// The side of the square that its height map covers.
pub const FOREST_WIDTH: f32 = 384.0;
/// What white stands for in that map. No ground is higher.
pub const FOREST_TOP: f32 = 84.0;
/// The lake lies within these bounds, as its height map was made.
pub const LAKE_AREA: [Vec2; 2] =
    [Vec2::new(FOREST.x - 92.0, FOREST.y - 46.0), Vec2::new(FOREST.x + 20.0, FOREST.y + 54.0)];
pub const LAKE_LEVEL: f32 = 4.6;

pub const TERRACE: Vec2 = Vec2::new(122.0, 110.0);
pub const TERRACE_HEIGHT: f32 = 1.8;
/// The side of a square of paving. The terrace is this many of them across.
pub const PAVING: f32 = 2.8;
pub const TERRACE_SQUARES: i32 = 15;
pub const TERRACE_HALF: f32 = PAVING * TERRACE_SQUARES as f32 / 2.0;

/// From the terrace's middle to the maze's outer wall.
pub const MAZE_HALF: f32 = TERRACE_HALF - PAVING;

pub const DESERT_CAUSEWAY: Causeway = Causeway {
    home_end: Vec2::new(14.0, 74.4),
    far_end: Vec2::new(14.0, -12.4),
    gate: 0.82,
    crest: 3.4,
    island: (DESERT, DESERT_RADIUS + 8.0),
};
pub const MAZE_CAUSEWAY: Causeway = Causeway {
    home_end: Vec2::new(TERRACE.x - TERRACE_HALF - 17.0 * PAVING, TERRACE.y),
    far_end: Vec2::new(TERRACE.x - TERRACE_HALF, TERRACE.y),
    gate: 0.72,
    crest: 3.0,
    island: (TERRACE, 1.5 * TERRACE_HALF),
};
pub const FOREST_CAUSEWAY: Causeway = Causeway {
    home_end: Vec2::new(45.0, 92.0),
    far_end: Vec2::new(194.2, 20.0),
    gate: 0.27,
    crest: 3.2,
    island: (FOREST, 165.0),
};
pub const CAUSEWAYS: [Causeway; 3] = [DESERT_CAUSEWAY, MAZE_CAUSEWAY, FOREST_CAUSEWAY];

/// A paved bank from the home island to another, shut by a magic wall at its highest point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Causeway {
    pub home_end: Vec2,
    pub far_end: Vec2,
    /// The share of the way at which the wall stands.
    gate: f32,
    crest: f32,
    /// The middle and the radius of what it leads to.
    island: (Vec2, f32),
}

impl Causeway {
    pub const HALF_WIDTH: f32 = PAVING;
    pub(super) const BANK_SLOPE: f32 = 0.68;
    /// The level strip beside the paving, and the slope at which the bank runs out past its ends.
    const VERGE: f32 = 0.4;
    const END_SLOPE: f32 = 0.12;
    /// The wall reaches into deep water on both sides.
    pub const WALL_SIZE: Vec2 = Vec2::new(25.0, 13.0);

    /// The unit direction away from home.
    pub fn outward(&self) -> Vec2 {
        (self.far_end - self.home_end).normalize()
    }

    pub fn length(&self) -> f32 {
        self.home_end.distance(self.far_end)
    }

    pub fn gate(&self) -> Vec2 {
        self.home_end.lerp(self.far_end, self.gate)
    }

    /// A spot on the home island, just clear of it.
    pub fn landing(&self) -> Vec2 {
        self.home_end - self.outward() * 4.0
    }

    /// Turns Z to lie along the causeway.
    pub fn turn(&self) -> Quat {
        Quat::from_rotation_y(self.outward().angle_to(Vec2::Y))
    }

    /// Metres from the home end toward the far one, and to the side.
    pub fn locate(&self, point: Vec2) -> Vec2 {
        Vec2::new((point - self.home_end).dot(self.outward()), (point - self.home_end).perp_dot(self.outward()).abs())
    }

    /// Metres to it or to its island.
    pub(super) fn distance(&self, point: Vec2) -> f32 {
        let Vec2 { x: along, y: aside } = self.locate(point);
        Vec2::new(along - along.clamp(0.0, self.length()), aside)
            .length()
            .min(point.distance(self.island.0) - self.island.1)
    }

    /// Metres past the wall; negative on the home side.
    pub fn beyond_gate(&self, point: Vec2) -> f32 {
        (point - self.gate()).dot(self.outward())
    }

    /// The height of the bank. Away from the causeway it is far under water.
    pub(super) fn height_at(&self, point: Vec2) -> f32 {
        let (Vec2 { x: along, y: aside }, beyond) = (self.locate(point), self.beyond_gate(point));
        let hump = if beyond < 0.0 {
            super::ease(-30.0, -2.0, beyond)
        } else {
            super::ease((1.0 - self.gate) * self.length(), 0.0, beyond)
        };
        let past_ends = (-along).max(along - self.length()).max(0.0);
        TERRACE_HEIGHT + (self.crest - TERRACE_HEIGHT) * hump
            - Self::BANK_SLOPE * (aside - Self::HALF_WIDTH - Self::VERGE).max(0.0)
            - Self::END_SLOPE * past_ends
    }

    /// The least and the greatest corner of a rectangle outside which the bank is below the seabed.
    pub(super) fn bounds(&self) -> [Vec2; 2] {
        let rise = self.crest.max(TERRACE_HEIGHT) - SEABED;
        let (along, aside) = (rise / Self::END_SLOPE, rise / Self::BANK_SLOPE);
        // The bank falls both ways at once, so it ends in a point.
        let margin =
            (self.outward().abs() * along).max(self.outward().perp().abs() * aside) + Self::HALF_WIDTH + Self::VERGE;
        [self.home_end.min(self.far_end) - margin, self.home_end.max(self.far_end) + margin]
    }
}

/// The level of the lake within its bounds, and else of the sea.
pub fn water_level(point: Vec2) -> f32 {
    if point == point.clamp(LAKE_AREA[0], LAKE_AREA[1]) { LAKE_LEVEL } else { SEA_LEVEL }
}

/// The stones that the terrace is inlaid with.
#[derive(Clone, Copy)]
pub(super) enum Inlay {
    Limestone,
    Terracotta,
    Slate,
}

/// Diamonds, one within another, point to the centre, inside a border.
pub(super) fn inlay_at(point: Vec2) -> Option<Inlay> {
    let square = ((point - TERRACE) / PAVING).round().abs().as_ivec2();
    (square.max_element() <= TERRACE_SQUARES / 2).then(|| match square.element_sum() {
        _ if square.max_element() == TERRACE_SQUARES / 2 => Inlay::Slate,
        0..=1 | 7 => Inlay::Terracotta,
        4 | 10 => Inlay::Slate,
        _ => Inlay::Limestone,
    })
}

pub(super) fn is_paved(point: Vec2) -> bool {
    let is_on = |way: &Causeway| {
        (0.0..way.length()).contains(&way.locate(point).x) && way.locate(point).y < Causeway::HALF_WIDTH
    };
    (point - TERRACE).abs().max_element() < TERRACE_HALF || CAUSEWAYS.iter().any(is_on)
}

/// Whether ground of this height is the side of a causeway or the terrace, rather than an island that has buried it.
pub(super) fn is_embankment(point: Vec2, height: f32) -> bool {
    let is_side = |way: &Causeway| {
        (4.0..way.length() - 4.0).contains(&way.locate(point).x) && way.height_at(point) > height - 0.05
    };
    CAUSEWAYS.iter().any(is_side)
        || ((point - TERRACE).abs().max_element() < TERRACE_HALF + 5.0 && height < TERRACE_HEIGHT + 0.01)
}

/// The aircraft at the head of the strip: on its wheels, or wrecked, on its nose and the stump of its left wing.
pub fn parked_aircraft(is_wrecked: bool) -> Affine3A {
    let (height, [yaw, pitch, roll]) =
        if is_wrecked { (1.22, [98.0, -16.0, 19.0]) } else { (1.28, [90.0, 12.4, 0.0_f32]) };
    let turn = Quat::from_euler(EulerRot::YXZ, yaw.to_radians(), pitch.to_radians(), roll.to_radians());
    Affine3A::from_rotation_translation(turn, Vec3::new(STRIP[0].x, MEADOW_HEIGHT + height, STRIP[0].y))
}
