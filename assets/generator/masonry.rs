//! What is built of single blocks: the well, the gateposts and paving.

use std::f32::consts::TAU;

use anyhow::Result;
use fastrand::Rng;
use glam::{Quat, UVec2, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

use crate::{
    noise::{ease, fractal, tiling},
    output::{Output, add_cube, smooth_normals},
    rocks::STONE_TILE,
};

/// The well's courses: inner and outer radius, bottom and top, and the number of blocks. The sea is at zero.
const COURSES: [([f32; 2], [f32; 2], u32); 7] = [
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
    output.model(&gatepost(), "stone")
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

    fn finish(mut self) -> Mesh {
        smooth_normals(&mut self.mesh);
        self.mesh
    }
}

fn well() -> Mesh {
    let mut mason = Mason::new("well");
    for (course, ([inner, outer], [bottom, top], count)) in COURSES.into_iter().enumerate() {
        let radius = inner.midpoint(outer);
        for block in 0..count {
            let angle = (block as f32 + 0.5 * course as f32) / count as f32 * TAU;
            let half = Vec3::new(radius * TAU / count as f32, top - bottom, outer - inner) / 2.0;
            let (out, up) = (radius + mason.spread(0.05), bottom.midpoint(top) + mason.spread(0.025));
            mason.lay(half, |point| {
                Quat::from_rotation_y(angle + point.x / radius) * Vec3::new(0.0, up + point.y, out + point.z)
            });
        }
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

fn gatepost() -> Mesh {
    let mut mason = Mason::new("gatepost");
    let mut bottom = -2.6;
    for (half_width, height) in [
        (1.15, 3.3),
        (0.9, 0.8),
        (0.8, 1.0),
        (0.76, 0.9),
        (0.72, 1.0),
        (0.68, 0.9),
        (0.64, 0.9),
        (0.85, 0.4),
        (0.5, 0.5),
    ] {
        let (turn, middle) =
            (Quat::from_rotation_y(mason.spread(0.08)), Vec3::new(mason.spread(0.03), bottom + height / 2.0, 0.0));
        mason.lay(Vec3::new(half_width, height / 2.0, half_width), |point| middle + turn * point);
        bottom += height;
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
