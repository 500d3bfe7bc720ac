//! A wooden crate, a metre on a side, standing on the origin.

use anyhow::Result;
use glam::{UVec2, Vec2, Vec3};
use skerry::scene::{Mesh, Vertex};

use crate::{
    noise::{ease, fractal},
    output::Output,
    shaping::add_cube,
};

const BATTEN: f32 = 0.13;

pub fn write(output: &Output) -> Result<()> {
    let mut mesh = Mesh::new("crate", Vec::new(), Vec::new());
    // The panels are set back between the battens.
    let inner = 1.0 - 2.0 * BATTEN;
    add_cube(&mut mesh, &[-1.0, -inner, 0.02 - inner, inner - 0.02, inner, 1.0], |point, [right, up]| {
        let (normal, on_face) = (right.cross(up), Vec2::new(point.dot(right), -point.dot(up)));
        let recess = if on_face.abs().max_element() < inner - 0.01 { 0.05 } else { 0.0 };
        Vertex::new((point - normal * recess + Vec3::Y) / 2.0, normal, on_face / 2.0 + 0.5)
    });
    output.model(&mesh, "crate")?;
    output.material("crate", &["Kd 1 1 1", "Pr 0.75", "map_Kd crate-color.png", "norm crate-normal.png"])?;
    output.color_map("crate-color.png", UVec2::splat(256), |uv| {
        let (grain, gap) = timber(uv);
        (Vec3::new(0.42, 0.26, 0.12) * (1.0 + 0.45 * grain) * (1.0 - 0.75 * gap)).extend(1.0)
    })?;
    output
        .normal_map("crate-normal.png", UVec2::splat(256), Vec2::ONE, |uv| 0.002 * timber(uv).0 - 0.006 * timber(uv).1)
}

/// The grain, from -1 to 1, and how much of a gap between boards this is.
fn timber(uv: Vec2) -> (f32, f32) {
    let (edge, diagonal) = (0.5 - (uv - 0.5).abs(), (uv.x - uv.y) * 0.707);
    // Which board, the distance along it and across it, and the distance to its edge.
    let (board, along, across, margin) = if edge.y < BATTEN {
        (1.0, uv.x, uv.y, BATTEN - edge.y)
    } else if edge.x < BATTEN {
        (2.0, uv.y, uv.x, (BATTEN - edge.x).min(edge.y - BATTEN))
    } else if diagonal.abs() < 0.06 {
        (3.0, uv.x + uv.y, diagonal, 0.06 - diagonal.abs())
    } else {
        ((uv.y * 6.0).floor() + 4.0, uv.x, uv.y, (0.5 - ((uv.y * 6.0).fract() - 0.5).abs()) / 6.0)
    };
    (
        fractal(Vec3::new(along * 1.5, across * 28.0, board * 3.0), 3) + 0.3 * (board * 2.4).sin(),
        ease(0.009, 0.002, margin),
    )
}
