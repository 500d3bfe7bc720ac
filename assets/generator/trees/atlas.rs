//! The texture atlas that all pines and ferns are cut out of.

use fastrand::Rng;
use glam::{IVec2, Vec2, Vec3, Vec4};
use skerry::scene::Mesh;

use crate::noise::{ease, fractal, tiling};

pub const SIDE: i32 = 1024;

/// A rectangle of the atlas, as its least corner and size in texels.
#[derive(Clone, Copy)]
pub struct Region([f32; 4]);

/// Branches and fronds grow along X from the middle of their left edge.
pub const SPRUCE: Region = Region([0.0, 0.0, 512.0, 256.0]);
pub const TUFTS: Region = Region([0.0, 256.0, 512.0, 256.0]);
pub const FROND: Region = Region([640.0, 0.0, 384.0, 160.0]);
pub const BARK: Region = Region([520.0, 8.0, 112.0, 496.0]);

impl Region {
    /// Where a whole tree is seen from the side.
    pub fn portrait(number: usize) -> Self {
        Self([number as f32 * 256.0 + 4.0, 520.0, 248.0, 500.0])
    }

    /// Where it is seen from above.
    pub fn plan(number: usize) -> Self {
        Self([660.0 + (number % 2) as f32 * 180.0, 176.0 + (number / 2) as f32 * 168.0, 160.0, 160.0])
    }

    fn texel(self, share: Vec2) -> Vec2 {
        Vec2::new(self.0[0], self.0[1]) + share * Vec2::new(self.0[2], self.0[3])
    }

    pub fn uv(self, share: Vec2) -> Vec2 {
        self.texel(share) / SIDE as f32
    }
}

/// A hexagon round a branch or a frond: pointed at both ends, and this wide from `start` to `end`. All are shares of
/// its region.
pub struct Trim {
    pub start: f32,
    pub end: f32,
    pub width: f32,
}

pub struct Atlas {
    texels: Vec<Vec4>,
    rng: Rng,
}

impl Atlas {
    pub fn new() -> Self {
        // What is cut away is leaf-coloured too, since filtering blends it in.
        let mut atlas =
            Self { texels: vec![Vec4::new(0.045, 0.1, 0.035, 0.0); (SIDE * SIDE) as usize], rng: Rng::with_seed(9) };
        atlas.spruce();
        atlas.tufts();
        atlas.frond();
        for at in (0..512).flat_map(|y| (512..640).map(move |x| IVec2::new(x, y))) {
            let uv = (at.as_vec2() - BARK.texel(Vec2::ZERO)) / Vec2::new(BARK.0[2], BARK.0[3]);
            let plates = tiling(uv, 1.0, |point| fractal(point * Vec3::new(16.0, 34.0, 16.0), 3));
            *atlas.texel(at) = Vec3::new(0.045, 0.03, 0.022)
                .lerp(Vec3::new(0.22, 0.16, 0.115), ease(0.0, 0.4, plates.abs()))
                .extend(1.0);
        }
        atlas
    }

    fn texel(&mut self, at: IVec2) -> &mut Vec4 {
        &mut self.texels[at.clamp(IVec2::ZERO, IVec2::splat(SIDE - 1)).dot(IVec2::new(1, SIDE)) as usize]
    }

    pub fn at(&self, uv: Vec2) -> Vec4 {
        self.texels
            [(uv * SIDE as f32).as_ivec2().clamp(IVec2::ZERO, IVec2::splat(SIDE - 1)).dot(IVec2::new(1, SIDE)) as usize]
    }

    /// The least hexagon that leaves out no more than a hundredth of the region's leaves.
    pub fn trim(&self, region: Region) -> Trim {
        let grid = (0..64 * 64).map(|index| (IVec2::new(index % 64, index / 64).as_vec2() + 0.5) / 64.0);
        let leaves: Vec<_> = grid.filter(|share| self.at(region.uv(*share)).w > 0.5).collect();
        let holds = |Trim { start, end, width }: &Trim| {
            let is_out =
                |it: &&Vec2| (2.0 * it.y - 1.0).abs() > width * (it.x / start).min((1.0 - it.x) / (1.0 - end)).min(1.0);
            leaves.iter().filter(is_out).count() * 100 <= leaves.len()
        };
        let share = |step: i32| step as f32 / 20.0;
        let all =
            (1..12).flat_map(|start| (12..20).flat_map(move |end| (10..=20).map(move |width| [start, end, width])));
        let area = |it: &Trim| it.width * (1.0 + it.end - it.start);
        let trims = all.map(|steps| steps.map(share)).map(|[start, end, width]| Trim { start, end, width });
        trims.filter(holds).min_by(|one, other| area(one).total_cmp(&area(other))).expect("the widest holds them")
    }

    /// A line that tapers between two half widths, in texels.
    fn stroke(&mut self, from: Vec2, to: Vec2, widths: [f32; 2], color: Vec3) {
        let (low, high) = ((from.min(to) - widths[0] - 1.0).as_ivec2(), (from.max(to) + widths[0] + 1.0).as_ivec2());
        for at in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| IVec2::new(x, y))) {
            let along = ((at.as_vec2() - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0);
            if at.as_vec2().distance(from.lerp(to, along)) < widths[0] + (widths[1] - widths[0]) * along {
                *self.texel(at) = color.extend(1.0);
            }
        }
    }

    /// A twig in needles, which are fresher toward its tip.
    fn twig(&mut self, from: Vec2, to: Vec2, needle: f32, shade: f32) {
        let count = (from.distance(to) * 0.8) as u32;
        for index in 0..count {
            let along = index as f32 / count as f32;
            let way = (to - from)
                .normalize()
                .rotate(Vec2::from_angle((0.45 + 0.5 * self.rng.f32()) * if index % 2 == 0 { 1.0 } else { -1.0 }));
            let fresh = (along * along * 0.75 + 0.25 * (self.rng.f32() * 3.0).round() / 3.0).min(1.0);
            let color =
                Vec3::new(0.03, 0.085, 0.035).lerp(Vec3::new(0.13, 0.23, 0.055), (fresh * 6.0).round() / 6.0) * shade;
            self.stroke(from.lerp(to, along), from.lerp(to, along) + way * needle, [1.5, 0.7], color);
        }
    }

    /// A flat spray, widest a little beyond its middle.
    fn spruce(&mut self) {
        let (root, tip) = (SPRUCE.texel(Vec2::new(0.0, 0.5)), SPRUCE.texel(Vec2::new(0.96, 0.5)));
        self.stroke(root, tip, [4.0, 1.0], Vec3::new(0.07, 0.045, 0.025));
        for index in 0..32 {
            let (along, side) = (0.1 + index as f32 * 0.026, if index % 2 == 0 { 1.0 } else { -1.0 });
            let length = 138.0 * ease(-0.25, 0.45, along) * (1.0 - along.powi(3)) * (0.72 + 0.28 * self.rng.f32());
            let (start, way) = (root.lerp(tip, along), Vec2::from_angle(side * (0.95 - 0.3 * along)));
            let shade = 0.75 + 0.45 * self.rng.f32();
            for fork in 1..(length / 27.0) as u32 {
                let (at, turn) = (start + way * fork as f32 * 22.0, if fork % 2 == 0 { 0.7 } else { -0.7 });
                self.twig(
                    at,
                    at + way.rotate(Vec2::from_angle(turn)) * (length - fork as f32 * 22.0) * 0.36,
                    8.0,
                    shade * 0.85,
                );
            }
            self.twig(start, start + way * length, 9.0, shade);
        }
        self.twig(root.lerp(tip, 0.7), tip, 10.0, 1.1);
    }

    /// A bare bough that forks into brushes of long needles.
    fn tufts(&mut self) {
        let (root, tip) = (TUFTS.texel(Vec2::new(0.0, 0.5)), TUFTS.texel(Vec2::new(0.8, 0.5)));
        let wood = Vec3::new(0.17, 0.09, 0.04);
        self.stroke(root, tip, [5.0, 2.0], wood);
        for _ in 0..60 {
            let place = Vec2::from_angle(self.rng.f32() * std::f32::consts::TAU) * self.rng.f32().sqrt();
            let end = TUFTS.texel(Vec2::new(0.62, 0.5) + place * Vec2::new(0.32, 0.38));
            let start = Vec2::new((end.x - 1.3 * (end.y - root.y).abs() - 30.0).min(tip.x), root.y);
            self.stroke(start, end, [1.8, 1.0], wood);
            let shade = 0.8 + 0.5 * self.rng.f32();
            self.twig(end + (start - end).normalize() * 34.0, end, 20.0, shade);
        }
    }

    fn frond(&mut self) {
        let (root, tip) = (FROND.texel(Vec2::new(0.0, 0.5)), FROND.texel(Vec2::new(0.98, 0.5)));
        for index in 0..44 {
            let (along, side) =
                (1.0 - (0.92 - index as f32 * 0.02).powf(1.35), if index % 2 == 0 { 1.0 } else { -1.0 });
            let length = 84.0 * ease(-0.2, 0.3, along) * (1.0 - along.powf(1.7)) + 3.0;
            let (start, way) = (root.lerp(tip, along), Vec2::from_angle(side * 1.2));
            let color =
                Vec3::new(0.1, 0.27, 0.04).lerp(Vec3::new(0.27, 0.43, 0.07), along * 0.6 + 0.4 * self.rng.f32());
            for lobe in 0..(length / 3.0) as u32 {
                let (out, turn) = (lobe as f32 * 3.0, if lobe % 2 == 0 { 1.1 } else { -1.1 });
                let at = start + way * out;
                self.stroke(
                    at,
                    at + way.rotate(Vec2::from_angle(turn)) * (2.0 + 0.11 * (length - out)),
                    [2.6, 1.0],
                    color,
                );
            }
            self.stroke(start, start + way * length, [1.4, 0.8], color * 0.7);
        }
        self.stroke(root, tip, [2.4, 0.8], Vec3::new(0.1, 0.14, 0.03));
    }

    /// Draws `mesh` into `region`. `project` gives a point's place in it, from 0 to 1, and its nearness.
    pub fn photograph(&mut self, mesh: &Mesh, region: Region, project: impl Fn(Vec3) -> Vec3) {
        let mut nearest = std::collections::HashMap::new();
        for triangle in &mesh.triangles {
            let corners = triangle.map(|index| mesh.vertices[index as usize]);
            let [a, b, c] = corners.map(|corner| region.texel(project(corner.position).truncate()));
            let (low, high) = (
                a.min(b).min(c).max(region.texel(Vec2::ZERO)).as_ivec2(),
                a.max(b).max(c).min(region.texel(Vec2::ONE)).as_ivec2(),
            );
            for at in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| IVec2::new(x, y))) {
                let [to_a, to_b, to_c] = [a, b, c].map(|corner| corner - at.as_vec2());
                let weights =
                    Vec3::new(to_b.perp_dot(to_c), to_c.perp_dot(to_a), to_a.perp_dot(to_b)) / (b - a).perp_dot(c - a);
                if !weights.cmpge(Vec3::ZERO).all() {
                    continue;
                }
                let mixed =
                    |value: &dyn Fn(usize) -> Vec3| (0..3).map(|corner| value(corner) * weights[corner]).sum::<Vec3>();
                let (seen, nearness) = (
                    self.at(mixed(&|it| corners[it].uv.extend(0.0)).truncate()),
                    mixed(&|it| project(corners[it].position)).z,
                );
                if seen.w > 0.5 && nearest.get(&at).is_none_or(|before| *before < nearness) {
                    nearest.insert(at, nearness);
                    *self.texel(at) = (seen.truncate() * mixed(&|it| corners[it].color)).extend(1.0);
                }
            }
        }
    }
}
