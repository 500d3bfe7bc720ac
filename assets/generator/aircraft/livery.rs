//! The aircraft's paint, new and wrecked. One picture holds the fuselage, the wings and the tail in bands.

use std::ops::Range;

use anyhow::Result;
use glam::{UVec2, Vec2, Vec3};

use super::shape::{self, WING};
use crate::{
    noise::{ease, fractal, noise},
    output::Output,
};

pub const RED: Vec3 = Vec3::new(0.66, 0.012, 0.01);
pub const CREAM: Vec3 = Vec3::new(0.82, 0.76, 0.6);
const NAVY: Vec3 = Vec3::new(0.012, 0.03, 0.09);

#[derive(Clone, Copy)]
pub enum Band {
    Fuselage,
    Wing,
    Tail,
}

impl Band {
    fn rows(self) -> Range<f32> {
        [0.01..0.39, 0.41..0.79, 0.81..0.99][self as usize].clone()
    }

    /// Where a surface's own `uv` lies in the picture.
    pub fn uv(self, uv: Vec2) -> Vec2 {
        Vec2::new(0.01 + 0.98 * uv.x, self.rows().start + uv.y * (self.rows().end - self.rows().start))
    }
}

pub fn write(output: &Output) -> Result<()> {
    let size = UVec2::new(1024, 768);
    output.color_map("aircraft.png", size, |uv| paint(uv).0.extend(1.0))?;
    output.color_map("wreck.png", size, |uv| {
        let (color, point) = paint(uv);
        let faded =
            color.lerp(Vec3::new(0.42, 0.3, 0.24), 0.2) * (0.72 + 0.25 * fractal(point * Vec3::new(3.0, 3.0, 0.6), 2));
        let peeled = ease(0.36, 0.4, fractal(point * Vec3::new(1.1, 1.1, 0.7), 5));
        let soot =
            ease(-0.3, -2.2, point.z + 0.7 * noise(point * Vec3::new(3.0, 3.0, 0.4))) * ease(1.2, 0.7, point.x.abs());
        faded.lerp(Vec3::new(0.34, 0.33, 0.32), peeled).lerp(Vec3::splat(0.025), 0.85 * soot).extend(1.0)
    })
}

/// The colour at a point of the picture, and where on the aircraft that is.
fn paint(at: Vec2) -> (Vec3, Vec3) {
    let band = [Band::Fuselage, Band::Wing, Band::Tail][((at.y / 0.4) as usize).min(2)];
    let uv = ((at - band.uv(Vec2::ZERO)) / (band.uv(Vec2::ONE) - band.uv(Vec2::ZERO)))
        .clamp(Vec2::ZERO, Vec2::splat(0.9999));
    // Each layer is a colour and a signed distance, in metres, to where it is painted.
    let coat = |layers: &[(Vec3, f32)], seam: f32| {
        layers.iter().fold(RED, |under, (color, distance)| under.lerp(*color, ease(0.006, -0.006, *distance)))
            * (0.55 + 0.45 * ease(0.0, 0.012, seam))
    };
    let roundel = |distance: f32, radius: f32| {
        [(CREAM, distance - radius), (NAVY, distance - 0.72 * radius), (CREAM, distance - 0.3 * radius)]
    };
    let every = |value: f32, step: f32| (value.rem_euclid(step) - step / 2.0).abs();
    match band {
        Band::Fuselage => {
            let point = shape::fuselage(uv);
            let stripe = (point.y - 0.08 - 0.03 * point.z).abs() - 0.03 * (4.2 - point.z);
            let cockpit = (Vec2::new(point.x / 0.36, (point.z - 0.1) / 0.85).length() - 1.0).max(0.3 - point.y) * 0.3;
            let glare_panel = (point.x.abs() - 0.24).max(point.z + 0.5).max(0.3 - point.y);
            let layers = [(NAVY, stripe - 0.03), (CREAM, stripe), (NAVY, glare_panel), (Vec3::splat(0.015), cockpit)];
            let badge = roundel(Vec2::new(point.z - 1.75, point.y - 0.13).length(), 0.33);
            (coat(&[&layers[..], &badge].concat(), every(point.z, 0.9).min((point.y + 0.36).abs())), point)
        }
        Band::Wing => {
            let (point, place) = (WING.point(uv), WING.place(uv));
            let (tip, bar) = (4.15 - point.x + 0.25 * place.y, (point.x - 3.93 - 0.25 * place.y).abs() - 0.07);
            let leading = (place.y - 0.13 * (1.0 - place.x * 0.6)) * 1.8;
            let aileron = ((place.y - 0.76) * 1.7).abs().max(0.9 - point.x);
            let badge = roundel(Vec2::new(point.x - 2.95, point.z + 0.5).length(), 0.46);
            (
                coat(
                    &[&[(CREAM, tip), (CREAM, bar), (CREAM, leading)][..], &badge].concat(),
                    aileron.min(every(point.x, 0.78) + 0.004),
                ),
                point,
            )
        }
        Band::Tail => {
            let (point, place) = (shape::TAILPLANE.point(uv), shape::TAILPLANE.place(uv));
            (coat(&[(CREAM, 0.8 - place.x), (CREAM, (place.x - 0.68).abs() - 0.04)], 1.0), point)
        }
    }
}
