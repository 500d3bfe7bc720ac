//! What is built of single blocks: the well, the gateposts, paving, and what lines it.

use std::f32::consts::TAU;

use anyhow::Result;
use fastrand::Rng;
use glam::{Quat, UVec2, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

use crate::{
    noise::{ease, fractal, tiling},
    output::Output,
    rocks::STONE_TILE,
    shaping::{add_cube, add_tube, add_turned, plain, smooth_normals},
};

/// Inner and outer radius, bottom and top, and the number of blocks.
type Course = ([f32; 2], [f32; 2], u32);

/// The well's. The sea is at zero.
const COURSES: [Course; 7] = [
    ([4.2, 5.9], [-1.0, 0.3], 20),
    ([3.5, 4.9], [-0.4, 0.72], 18),
    ([2.9, 3.85], [-0.4, 1.3], 17),
    ([2.9, 3.8], [1.3, 1.82], 17),
    ([2.9, 3.8], [1.82, 2.3], 17),
    ([2.9, 3.8], [2.3, 2.72], 17),
    ([2.7, 4.1], [2.72, 3.1], 12),
];

pub fn write(output: &Output) -> Result<()> {
    output.model(&well(), "stone")?;
    write_flagstone(output)?;
    output.model(&paving(), "flagstone")?;
    output.material("crystal", &["Kd 0.2 0.05 0.42", "Pr 0.2", "Ke 0.016 0.003 0.04"])?;
    output.assembly("gatepost", &[(&gatepost(), "stone"), (&crystal(), "crystal")])?;
    output.model(&bollard(), "stone")?;
    output.model(&balustrade(), "stone")?;
    output.model(&rope(), "fittings")
}

/// Stone that was split along its bedding, so it shows flakes rather than bands.
fn write_flagstone(output: &Output) -> Result<()> {
    let relief = |point: Vec3| {
        let layers = fractal(point * 1.4, 4) * 3.0;
        0.0022 * (layers.floor() + ease(0.8, 1.0, layers - layers.floor())) + 0.0012 * fractal(point * 22.0, 2)
    };
    let size = UVec2::splat(384);
    output
        .material("flagstone", &["Kd 1 1 1", "Pr 0.75", "map_Kd flagstone-color.png", "norm flagstone-normal.png"])?;
    output.normal_map("flagstone-normal.png", size, Vec2::splat(STONE_TILE), |uv| tiling(uv, STONE_TILE, relief))?;
    output.color_map("flagstone-color.png", size, |uv| {
        let stain = tiling(uv, STONE_TILE, |point| 0.2 * fractal(point * 2.5 + 4.0, 5) + 34.0 * relief(point));
        let lichen = tiling(uv, STONE_TILE, |point| {
            ease(0.3, 0.42, fractal(point * 7.0 + 2.0, 3) + 0.5 * fractal(point * 1.1 + 8.0, 2))
        });
        let grit = tiling(uv, STONE_TILE, |point| 0.1 * fractal(point * 30.0, 1));
        (Vec3::new(0.74, 0.63, 0.46) * (1.0 + stain + grit)).lerp(Vec3::new(0.42, 0.42, 0.2), 0.55 * lichen).extend(1.0)
    })
}

struct Mason {
    mesh: Mesh,
    rng: Rng,
    /// The height up to which the tide has left the stone green.
    tide: f32,
}

impl Mason {
    fn new(name: &str) -> Self {
        Self { mesh: Mesh::new(name, Vec::new(), Vec::new()), rng: Rng::with_seed(2), tide: 0.75 }
    }

    fn spread(&mut self, most: f32) -> f32 {
        (self.rng.f32() * 2.0 - 1.0) * most
    }

    /// Lays a worn block of this half size. `place` takes a point of it, measured from its middle, into the model.
    fn lay(&mut self, half: Vec3, place: impl Fn(Vec3) -> Vec3) {
        const BEVEL: f32 = 0.07;
        let shift = Vec2::new(self.rng.f32(), self.rng.f32());
        let tint = Vec3::new(0.8, 0.76, 0.72) + Vec3::new(1.0, 0.5, 0.0) * self.spread(0.07) + self.spread(0.12);
        add_cube(&mut self.mesh, &[-1.0, -0.5, 0.5, 1.0], |on_cube, [right, up]| {
            let core = on_cube.signum() * (half - BEVEL);
            let point = core + on_cube.trunc().normalize() * BEVEL;
            let position = place(point);
            let rough = Vec3::from([0.0, 5.0, 9.0].map(|seed| fractal(position * 1.3 + seed, 2))) * 0.05;
            let mut vertex = Vertex::new(
                position + rough,
                Vec3::Y,
                Vec2::new(point.dot(right), -point.dot(up)) / STONE_TILE + shift,
            );
            // Joints are dark.
            let joint = if on_cube.trunc().abs().element_sum() > 1.0 { 0.72 } else { 1.0 };
            vertex.color = (tint
                * joint
                * Vec3::ONE.lerp(Vec3::new(0.42, 0.5, 0.36), ease(self.tide, self.tide - 0.65, position.y)))
            .min(Vec3::ONE);
            vertex
        });
    }

    /// Lays a ring of `count` blocks, turned by `stagger` of a block. Its outer face leans in by `batter`.
    fn lay_course(&mut self, ([inner, outer], [bottom, top], count): Course, stagger: f32, batter: f32) {
        let radius = inner.midpoint(outer);
        for block in 0..count {
            let angle = (block as f32 + stagger) / count as f32 * TAU;
            let half = Vec3::new(radius * TAU / count as f32, top - bottom, outer - inner) / 2.0;
            let (out, up) = (radius + self.spread(0.014 * radius), bottom.midpoint(top) + self.spread(0.025));
            self.lay(half, |point| {
                Quat::from_rotation_y(angle + point.x / radius)
                    * Vec3::new(0.0, up + point.y, out + point.z - batter * point.y)
            });
        }
    }

    /// Turns a profile of heights and radii from one stone.
    fn turn(&mut self, foot: Vec3, profile: &[[f32; 2]], sides: u32) {
        let first = self.mesh.vertices.len();
        add_turned(&mut self.mesh, foot, Vec3::Y, profile, sides, Vec3::new(0.92, 0.88, 0.82));
        for vertex in &mut self.mesh.vertices[first..] {
            vertex.uv = Vec2::new(vertex.position.x + vertex.position.z, -vertex.position.y) / STONE_TILE;
        }
    }

    fn finish(mut self) -> Mesh {
        smooth_normals(&mut self.mesh);
        self.mesh
    }
}

fn well() -> Mesh {
    let mut mason = Mason::new("well");
    for (number, course) in COURSES.into_iter().enumerate() {
        mason.lay_course(course, 0.5 * number as f32, 0.0);
    }
    // Standing stones round the rim lean in toward the shaft.
    for stone in 0..6 {
        let (turn, height) = (Quat::from_rotation_y(stone as f32 / 6.0 * TAU + 0.3), 1.0 + mason.spread(0.15));
        mason.lay(Vec3::new(0.36, height, 0.3), |point| {
            let rise = (point.y + height) / (2.0 * height);
            turn * Vec3::new(
                point.x * (1.0 - 0.5 * rise),
                3.0 + height + point.y,
                3.45 + point.z * (1.0 - 0.4 * rise) - 0.45 * rise,
            )
        });
    }
    mason.finish()
}

/// A round tower that tapers to a corbelled crown, with four horns about a crystal. The sea is at zero.
fn gatepost() -> Mesh {
    let mut mason = Mason { tide: 1.5, ..Mason::new("gatepost") };
    mason.lay_course(([0.9, 2.35], [-5.0, 0.9], 11), 0.0, 0.05);
    for number in 0..9_u8 {
        let (bottom, outer) = (0.9 + 0.9 * f32::from(number), 1.0 + 0.85 * 0.8_f32.powi(number.into()));
        let course = ([outer - 0.7, outer], [bottom, bottom + 0.9], 9);
        mason.lay_course(course, 0.5 * f32::from(number + 1), 0.25 * (outer - 1.0));
    }
    mason.lay_course(([0.4, 1.35], [9.0, 9.5], 9), 0.0, -0.6);
    mason.lay_course(([0.1, 1.62], [9.5, 9.9], 10), 0.5, 0.0);
    for horn in 0..4 {
        let turn = Quat::from_rotation_y((horn as f32 + 0.5) / 4.0 * TAU);
        for piece in 0..3 {
            mason.lay(Vec3::new(0.26, 0.42, 0.24), |point| {
                let rise = (piece as f32 * 0.8 + 0.4 + point.y) / 2.4;
                let (girth, out) = (1.0 - 0.75 * rise, 1.1 + 1.1 * rise - 1.4 * rise * rise);
                turn * Vec3::new(point.x * girth, 9.85 + 2.4 * rise, out + point.z * girth)
            });
        }
    }
    mason.finish()
}

fn crystal() -> Mesh {
    let mut mesh = Mesh::default();
    let profile = [[9.8, 0.0], [10.7, 0.52], [12.1, 0.62], [13.3, 0.0]];
    for (side, band) in (0..6).flat_map(|side| profile.windows(2).map(move |band| (side, band))) {
        let corner = |u: f32, v: f32| {
            let [height, radius] = band[v as usize];
            Quat::from_rotation_y((side as f32 + u) / 6.0 * TAU) * Vec3::new(0.0, height, radius)
        };
        let normal = (corner(1.0, 1.0) - corner(0.0, 0.0)).cross(corner(0.0, 1.0) - corner(1.0, 0.0)).normalize();
        mesh.add_sheet(1, 1, |u, v| {
            let mut vertex = plain(corner(u, v), Vec3::ONE);
            vertex.normal = normal;
            vertex
        });
    }
    mesh
}

fn bollard() -> Mesh {
    let mut mason = Mason::new("bollard");
    let profile = [
        [-0.5, 0.0],
        [-0.49, 0.3],
        [0.16, 0.29],
        [0.22, 0.21],
        [0.8, 0.16],
        [0.86, 0.22],
        [0.97, 0.23],
        [1.08, 0.15],
        [1.12, 0.0],
    ];
    mason.turn(Vec3::ZERO, &profile, 9);
    mason.finish()
}

/// It hangs from a bollard at the origin to one two squares of paving along Z.
fn rope() -> Mesh {
    let mut mesh = Mesh::new("rope", Vec::new(), Vec::new());
    add_tube(&mut mesh, [10, 5], Vec3::X, 0.032, Vec3::new(0.3, 0.2, 0.1), |along| {
        Vec3::new(0.0, 0.74 - 1.4 * along * (1.0 - along), 5.6 * along)
    });
    mesh
}

/// A pier at the origin, and a rail on balusters for one square of paving along X.
fn balustrade() -> Mesh {
    let mut mason = Mason { tide: -1.0, ..Mason::new("balustrade") };
    for (half, middle) in [
        (Vec3::new(0.24, 0.7, 0.24), Vec3::Y * 0.4),
        (Vec3::new(1.2, 0.09, 0.19), Vec3::new(1.4, 0.88, 0.0)),
        (Vec3::new(1.2, 0.22, 0.19), Vec3::new(1.4, -0.05, 0.0)),
    ] {
        mason.lay(half, |point| middle + point);
    }
    let ball: [_; 10] = std::array::from_fn(|ring| {
        let (out, down) = (ring as f32 / 9.0 * TAU / 2.0).sin_cos();
        [1.27 - 0.19 * down, 0.19 * out.max(0.0)]
    });
    mason.turn(Vec3::ZERO, &ball, 18);
    for baluster in 1..=5 {
        let profile = [[0.1, 0.0], [0.18, 0.07], [0.34, 0.125], [0.62, 0.05], [0.8, 0.1], [0.85, 0.0]];
        mason.turn(Vec3::X * (0.05 + 0.45 * baluster as f32), &profile, 9);
    }
    mason.finish()
}

/// Five flagstones that fill a square 2.8 m across, level with the origin.
fn paving() -> Mesh {
    let mut mason = Mason { tide: -0.5, ..Mason::new("paving") };
    let (long, short) = (Vec3::new(0.9, 0.1, 0.5), Vec3::new(0.4, 0.1, 0.4));
    for quarter in 0..4 {
        let turn = Quat::from_rotation_y(quarter as f32 * TAU / 4.0);
        mason.lay(long, |point| turn * (point + Vec3::new(0.5, -0.1, 0.9)));
    }
    mason.lay(short, |point| point - Vec3::Y * 0.1);
    // Worn level by feet.
    mason
        .mesh
        .vertices
        .iter_mut()
        .filter(|vertex| vertex.position.y > -0.04)
        .for_each(|vertex| vertex.position.y *= 0.25);
    // Coarse levels of detail keep only the edges' vertices, whose normals would then tilt whole stones.
    let mut mesh = mason.finish();
    mesh.vertices.iter_mut().for_each(|vertex| vertex.normal = (vertex.normal * 0.12 + Vec3::Y).normalize());
    mesh
}
