//! A carved sandstone pillar: a stepped base, a tapering shaft with a column of glyphs on each face, and a
//! broken capital. The glyphs are also its emission map.

use std::f32::consts::FRAC_PI_2;

use anyhow::Result;
use glam::{FloatExt, UVec2, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

use crate::{
    noise::{ease, fractal, noise, staining, weathering},
    output::Output,
    shaping::smooth_normals,
};

/// Half the width at each height, from underground to the middle of the top.
const PROFILE: [(f32, f32); 20] = [
    (0.92, -0.3),
    (0.9, 0.42),
    (0.74, 0.47),
    (0.73, 0.76),
    (0.6, 0.82),
    (0.63, 0.9),
    (0.63, 0.98),
    (0.55, 1.05),
    (0.46, 4.2),
    (0.53, 4.26),
    (0.53, 4.36),
    (0.47, 4.42),
    (0.5, 4.62),
    (0.67, 4.86),
    (0.69, 5.14),
    (0.55, 5.2),
    (0.52, 5.42),
    (0.36, 5.48),
    (0.2, 5.62),
    (0.0, 5.66),
];
const SHAFT: [f32; 2] = [1.2, 4.08];
const GLYPHS_PER_FACE: f32 = 5.0;
/// The heights of the joints between the shaft's drums.
const JOINTS: [f32; 2] = [2.35, 3.5];
const MAP_SIZE: UVec2 = UVec2::new(640, 1024);
const STONE: Vec3 = Vec3::new(0.47, 0.36, 0.27);

pub fn write(output: &Output) -> Result<()> {
    let mut mesh = Mesh::new("pillar", Vec::new(), Vec::new());
    mesh.add_sheet(48, 130, |u, v| {
        let uv = Vec2::new(u, 1.0 - v);
        Vertex::new(erode(Spot::at(uv)), Vec3::Y, uv)
    });
    smooth_normals(&mut mesh);
    output.model(&mesh, "pillar")?;
    let maps = ["map_Kd pillar-color.png", "norm pillar-normal.png", "map_Ke pillar-glyphs.png"];
    output.material("pillar", &[&["Kd 1 1 1", "Ke 0 0 0", "Pr 0.85"], &maps[..]].concat())?;

    output.color_map("pillar-color.png", MAP_SIZE, |uv| {
        let spot = Spot::at(uv);
        let streaks =
            ease(0.0, 0.8, noise(spot.position * Vec3::new(7.0, 0.35, 7.0))) * ease(2.5, 4.6, spot.position.y);
        let drifted = ease(1.1, 0.1, spot.position.y + 0.4 * noise(spot.position * 2.0));
        let color = STONE.lerp(Vec3::new(0.6, 0.37, 0.2), drifted) * staining(spot.position, weathering(spot.position));
        let hollow = spot.glyphs().max(0.75 * spot.ornament());
        (color * (1.0 - 0.25 * streaks) * Vec3::ONE.lerp(Vec3::new(0.36, 0.34, 0.36), hollow)).extend(1.0)
    })?;
    output.normal_map("pillar-normal.png", MAP_SIZE, Vec2::new(4.2, profile_length()), |uv| {
        let spot = Spot::at(uv);
        weathering(spot.position) - 0.02 * spot.glyphs() - 0.014 * spot.ornament()
    })?;
    output.color_map("pillar-glyphs.png", MAP_SIZE, |uv| Vec3::splat(Spot::at(uv).glyphs().powi(2)).extend(1.0))
}

fn profile_length() -> f32 {
    PROFILE.windows(2).map(|pair| Vec2::from(pair[0]).distance(pair[1].into())).sum()
}

/// A point of the pillar as the mason left it.
#[derive(Clone, Copy)]
struct Spot {
    position: Vec3,
    face: u32,
    /// From -1 to 1 across the face.
    across: f32,
    half_width: f32,
}

impl Spot {
    fn at(uv: Vec2) -> Self {
        let mut left = (1.0 - uv.y).clamp(0.0, 1.0) * profile_length();
        let mut point = Vec2::from(PROFILE[0]);
        for next in PROFILE.map(Vec2::from) {
            (point, left) = (point.move_towards(next, left), (left - point.distance(next)).max(0.0));
        }
        let turn = uv.x.rem_euclid(1.0) * 4.0;
        let (face, across) = (turn as u32, turn.fract() * 2.0 - 1.0);
        // A square with worn corners.
        let outline = Vec2::new(across, 1.0) / (across.powi(14) + 1.0).powf(1.0 / 14.0);
        let flat = Vec2::from_angle(-(face as f32) * FRAC_PI_2).rotate(outline) * point.x;
        Self { position: Vec3::new(flat.x, point.y, flat.y), face, across, half_width: point.x }
    }

    /// 1 in the strokes that can glow.
    fn glyphs(&self) -> f32 {
        let (x, y) = (self.across * self.half_width, self.position.y);
        let pitch = (SHAFT[1] - SHAFT[0]) / GLYPHS_PER_FACE;
        let row = ((y - SHAFT[0]) / pitch).floor().clamp(0.0, GLYPHS_PER_FACE - 1.0);
        let glyph = glyph(
            self.face * 3 + row as u32 * 2 + self.face * row as u32,
            Vec2::new(x, y - SHAFT[0] - (row + 0.5) * pitch),
        );
        let frame = (x.abs() - 0.66 * self.half_width)
            .max((y - SHAFT[0].midpoint(SHAFT[1])).abs() - (SHAFT[1] - SHAFT[0]) / 2.0 - 0.02);
        let jewel = Vec2::new(x, y - 5.0).abs().element_sum() - 0.06;
        ease(0.028, 0.012, glyph.min(frame.abs() + 0.009).min(jewel))
    }

    /// 1 in the grooves that are only decoration.
    fn ornament(&self) -> f32 {
        let (x, y) = (self.across * self.half_width, self.position.y);
        let wave = |period: f32| ((x / period).rem_euclid(1.0) - 0.5).abs() * 2.0;
        let zigzag = (y - 0.55 - 0.13 * wave(0.24)).abs();
        let teeth = (wave(0.13) * 0.065).max((y - 4.66).abs() - 0.14);
        let rules = (Vec2::new((x.abs() - 0.38).abs() - 0.18, ((y - 5.0).abs() - 0.045).abs())).max_element();
        let joints = JOINTS.iter().map(|joint| (y - joint).abs() + 0.008).fold(1.0, f32::min);
        ease(0.022, 0.008, zigzag.min(teeth).min(rules).min(joints))
    }
}

/// The distance to the strokes of one of seven signs, each about 0.4 m tall.
fn glyph(index: u32, p: Vec2) -> f32 {
    let line = |from: [f32; 2], to: [f32; 2], p: Vec2| {
        let (offset, along) = (p - Vec2::from(from), Vec2::from(to) - Vec2::from(from));
        (offset - along * (offset.dot(along) / along.length_squared()).clamp(0.0, 1.0)).length()
    };
    let ring = |height: f32, radius: f32| (p.distance(Vec2::Y * height) - radius).abs();
    let mirrored = Vec2::new(p.x.abs(), p.y);
    let each = |heights: [f32; 3], stroke: &dyn Fn(f32) -> f32| heights.map(stroke).into_iter().fold(1.0, f32::min);
    match index % 7 {
        0 => ring(0.0, 0.18).min(p.length() - 0.035),
        1 => each([-0.17, -0.04, 0.09], &|y| line([0.0, y + 0.11], [0.18, y], mirrored)),
        2 => line([0.0, 0.22], [0.18, 0.0], p.abs()).min(line([0.0, -0.07], [0.0, 0.07], p)),
        3 => each([-0.13, 0.0, 0.13], &|y| (p.y - y - 0.03 * (p.x * 33.0).cos()).abs().max(p.x.abs() - 0.18) * 0.85),
        4 => ring(0.11, 0.09).min(line([0.0, 0.02], [0.0, -0.21], p)).min(line([0.0, -0.17], [0.17, -0.03], mirrored)),
        5 => line([0.0, 0.2], [0.19, -0.17], mirrored)
            .min(line([0.0, -0.17], [0.19, -0.17], mirrored))
            .min(ring(-0.05, 0.015)),
        _ => ring(0.06, 0.18).max(p.y - 0.1).min(ring(0.1, 0.06)).min(line([-0.13, -0.2], [0.13, -0.2], p)),
    }
}

/// Wears the stone: chips off its edges, scours it near the ground and breaks off a top corner.
fn erode(spot: Spot) -> Vec3 {
    let Spot { position, half_width, .. } = spot;
    let edge = ease(0.55, 1.0, spot.across.abs());
    let chips = ease(0.1, 0.7, fractal(position * 1.3, 2)) * (0.008 + 0.075 * edge);
    let joint =
        JOINTS.iter().map(|joint| ease(0.07, 0.0, (position.y - joint).abs())).sum::<f32>() * 0.012.lerp(0.05, edge);
    let worn = chips + joint + 0.01 * fractal(position * Vec3::new(1.2, 2.5, 1.2), 2);
    let point = position * Vec3::new(1.0, 0.0, 1.0) * (1.0 - worn / half_width.max(0.3))
        + Vec3::Y * (position.y + 0.02 * noise(position * 1.6));
    let fracture = Vec3::new(0.62, 0.6, 0.5).normalize();
    point - fracture * (point.dot(fracture) - 3.36 + 0.09 * fractal(point * 1.7, 2)).max(0.0)
}
