//! The four materials of the ground, each built up on a canvas of colour, height and roughness that tiles.

use std::f32::consts::TAU;

use anyhow::Result;
use fastrand::Rng;
use glam::{IVec2, UVec2, Vec2, Vec3};

use crate::{
    noise::{ease, fractal, noise, tiling},
    output::Output,
};

const SIDE: i32 = 448;

#[derive(Clone, Copy)]
struct Texel {
    color: Vec3,
    height: f32,
    roughness: f32,
}

struct Canvas {
    /// Metres across.
    size: f32,
    side: i32,
    texels: Vec<Texel>,
    rng: Rng,
}

pub fn write(output: &Output) -> Result<()> {
    [("turf", turf()), ("cliff", cliff()), ("dirt", dirt()), ("needles", needles())]
        .into_iter()
        .try_for_each(|(name, canvas)| canvas.write(output, name))
}

impl Canvas {
    fn new(size: f32, side: i32, texel: impl Fn(Vec2) -> Texel) -> Self {
        let texels =
            (0..side * side).map(|index| texel(IVec2::new(index % side, index / side).as_vec2() / side as f32));
        Self { size, side, texels: texels.collect(), rng: Rng::with_seed(6) }
    }

    fn soil(size: f32, dark: Vec3, light: Vec3) -> Self {
        Self::new(size, SIDE, |uv| {
            let (broad, fine) =
                (tiling(uv, size, |at| fractal(at * 3.0, 3)), tiling(uv, size, |at| fractal(at * 30.0, 2)));
            Texel {
                color: dark.lerp(light, 0.5 + 0.55 * broad + 0.3 * fine),
                height: 0.014 * broad + 0.0022 * fine,
                roughness: 0.95,
            }
        })
    }

    fn index(&self, at: IVec2) -> usize {
        (at.y.rem_euclid(self.side) * self.side + at.x.rem_euclid(self.side)) as usize
    }

    /// Drops domed things of these half sizes in metres, each between the two colours.
    fn scatter(&mut self, count: u32, half: impl Fn(f32) -> Vec3, colors: [Vec3; 2], roughness: f32) {
        for _ in 0..count {
            let center = IVec2::new(self.rng.i32(0..SIDE), self.rng.i32(0..SIDE));
            let (way, half) = (Vec2::from_angle(self.rng.f32() * TAU), half(self.rng.f32()));
            let (color, base) = (colors[0].lerp(colors[1], self.rng.f32()), self.texels[self.index(center)].height);
            let reach = (half.x / self.size * SIDE as f32 * 1.3) as i32 + 1;
            for offset in (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| IVec2::new(x, y))) {
                let local = way.rotate(offset.as_vec2() * self.size / SIDE as f32) / half.truncate();
                if local.length_squared() > 1.7 {
                    continue;
                }
                let lumpy = 0.22 * noise(local.extend(center.x as f32) * 0.8);
                let dome = (1.0 + lumpy - local.length_squared()).max(0.0).sqrt();
                let index = self.index(center + offset);
                let texel = &mut self.texels[index];
                if dome > 0.0 && base + dome * half.z > texel.height {
                    *texel = Texel {
                        color: color * (0.7 + 0.35 * dome + 0.4 * lumpy),
                        height: base + dome * half.z,
                        roughness,
                    };
                } else {
                    texel.color *= 0.88;
                }
            }
        }
    }

    fn write(&self, output: &Output, name: &str) -> Result<()> {
        let (size, at) = (UVec2::splat(self.side as u32), |uv: Vec2| {
            self.texels[self.index((uv * self.side as f32).floor().as_ivec2())]
        });
        output.color_map(&format!("{name}-color.png"), size, |uv| at(uv).color.extend(1.0))?;
        output.grey_map(&format!("{name}-roughness.png"), size / 2, |uv| at(uv).roughness)?;
        // The two samples of a slope fall in the texels on either side, further apart than they ask.
        output.normal_map(&format!("{name}-normal.png"), size, Vec2::splat(self.size), |uv| at(uv).height * 0.6)
    }
}

fn turf() -> Canvas {
    let mut canvas = Canvas::soil(1.6, Vec3::new(0.04, 0.06, 0.018), Vec3::new(0.1, 0.12, 0.03));
    let blade = |size: f32| Vec3::new(0.025 + 0.04 * size, 0.004, 0.001);
    canvas.scatter(1500, blade, [Vec3::new(0.2, 0.16, 0.06), Vec3::new(0.32, 0.28, 0.1)], 0.8);
    canvas.scatter(6000, blade, [Vec3::new(0.05, 0.15, 0.02), Vec3::new(0.2, 0.27, 0.045)], 0.7);
    canvas
}

fn dirt() -> Canvas {
    let mut canvas = Canvas::soil(2.0, Vec3::new(0.2, 0.125, 0.07), Vec3::new(0.37, 0.26, 0.15));
    let stone = [Vec3::new(0.24, 0.19, 0.14), Vec3::new(0.5, 0.42, 0.32)];
    canvas.scatter(1700, |size| Vec3::new(1.0, 0.75, 0.45) * (0.005 + 0.009 * size), stone, 0.8);
    canvas.scatter(130, |size| Vec3::new(1.0, 0.7, 0.4) * (0.015 + 0.045 * size.powi(3)), stone, 0.62);
    canvas
}

fn needles() -> Canvas {
    let mut canvas = Canvas::soil(1.8, Vec3::new(0.04, 0.028, 0.015), Vec3::new(0.1, 0.065, 0.03));
    canvas.scatter(
        7000,
        |size| Vec3::new(0.03 + 0.03 * size, 0.003, 0.001),
        [Vec3::new(0.13, 0.07, 0.03), Vec3::new(0.34, 0.2, 0.08)],
        0.75,
    );
    canvas.scatter(
        22,
        |size| Vec3::new(0.08 + 0.13 * size, 0.007, 0.008),
        [Vec3::new(0.07, 0.05, 0.035), Vec3::new(0.2, 0.16, 0.12)],
        0.85,
    );
    for (index, texel) in (0..).zip(&mut canvas.texels) {
        let uv = IVec2::new(index % SIDE, index / SIDE).as_vec2() / SIDE as f32;
        let (moss, fuzz) =
            (ease(0.0, 0.3, tiling(uv, 1.8, |at| fractal(at * 2.4 + 5.0, 4))), tiling(uv, 1.8, |at| noise(at * 70.0)));
        texel.color = texel.color.lerp(Vec3::new(0.075, 0.13, 0.02) * (1.0 + 0.35 * fuzz), moss * 0.9);
        (texel.height, texel.roughness) = (texel.height + moss * (0.01 + 0.001 * fuzz), texel.roughness.max(moss));
    }
    canvas
}

/// Blocks that lie in beds, each tilted its own way, with cracks between them and lichen on them.
fn cliff() -> Canvas {
    const SIZE: f32 = 7.0;
    // The offset from the nearest block's middle, how far inside that block it is, and a number of the block's own.
    let block_at = |uv: Vec2, cells: Vec2| {
        let (point, mut nearest) = (uv * cells, [(f32::MAX, Vec2::ZERO, 0); 2]);
        for cell in (0..9).map(|index| point.floor() + IVec2::new(index % 3 - 1, index / 3 - 1).as_vec2()) {
            let own = (cell.rem_euclid(cells).dot(Vec2::new(1.0, 131.0)) + cells.x * 977.0) as u64;
            let mut rng = Rng::with_seed(own);
            let offset = point - cell - Vec2::new(rng.f32(), 0.25 + 0.5 * rng.f32());
            nearest[1] = if offset.length() < nearest[1].0 { (offset.length(), offset, own) } else { nearest[1] };
            nearest.sort_by(|one, other| one.0.total_cmp(&other.0));
        }
        (nearest[0].1 / cells * SIZE, nearest[1].0 - nearest[0].0, nearest[0].2)
    };
    // It spans the most metres, and the causeways' sides are seen from close by.
    Canvas::new(SIZE, 2 * SIDE, |uv| {
        let grain = tiling(uv, SIZE, |at| fractal(at * 3.0, 5));
        let warped = uv
            + Vec2::new(tiling(uv, SIZE, |at| fractal(at * 0.9, 3)), tiling(uv, SIZE, |at| fractal(at * 0.7 + 8.0, 3)))
                * 0.018;
        let broken = tiling(uv, SIZE, |at| noise(at * 0.8 + 20.0));
        let grit = tiling(uv, SIZE, |at| fractal(at * 24.0, 2));
        let (mut height, mut shade) = (0.05 * grain + 0.005 * grit, 1.0 + 0.25 * grain + 0.22 * grit);
        for (cells, depth) in
            [(Vec2::new(3.0, 6.0), 0.16), (Vec2::new(8.0, 19.0), 0.035), (Vec2::new(29.0, 47.0), 0.008)]
        {
            let (offset, inside, own) = block_at(warped, cells);
            let mut rng = Rng::with_seed(own + 7);
            let (tilt, solid) = (Vec2::new(rng.f32() - 0.5, rng.f32() - 0.5), ease(0.0, 0.07, inside + 0.06 * grain));
            height += solid * (depth * (0.4 + 0.4 * rng.f32()) + tilt.dot(offset) * 0.45 * (depth * 30.0).min(1.0));
            shade *= (1.0 - (1.0 - solid) * depth.sqrt() * 1.6 * ease(-0.3, 0.3, broken)) * (0.8 + 0.4 * rng.f32());
        }
        let lichen = ease(0.15, 0.45, tiling(uv, SIZE, |at| fractal(at * 1.3 + 3.0, 5)));
        let stone = Vec3::new(0.25, 0.225, 0.205).lerp(Vec3::new(0.2, 0.21, 0.11), lichen * 0.7);
        Texel { color: stone * shade, height, roughness: 0.78 + 0.2 * lichen }
    })
}
