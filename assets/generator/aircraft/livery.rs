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
    output.color_map("aircraft.png", UVec2::new(1024, 768), |uv| paint(uv, 0.006).0.extend(1.0))?;
    // It is walked up to.
    output.color_map("wreck.png", UVec2::new(2048, 1536), |uv| {
        let (color, point) = paint(uv, 0.002);
        let streaks = fractal(point * Vec3::new(9.0, 9.0, 0.8), 3);
        let faded = color.lerp(Vec3::new(0.42, 0.3, 0.24), 0.1) * (0.78 + 0.14 * streaks);
        // Paint flakes off in layers: to the primer, and then to the metal.
        let wear = fractal(point * Vec3::new(1.1, 1.1, 0.7), 3) + 0.22 * fractal(point * 9.0, 4);
        let primed = faded.lerp(Vec3::new(0.3, 0.27, 0.12), ease(0.355, 0.362, wear));
        let peeled = primed.lerp(Vec3::new(0.36, 0.36, 0.37) * (1.0 + 0.2 * streaks), ease(0.385, 0.392, wear));
        let fire = point.z
            + 0.5 * noise(point * Vec3::new(3.0, 3.0, 0.4))
            + 0.5 * fractal(point * Vec3::new(16.0, 16.0, 2.5), 3);
        peeled.lerp(Vec3::splat(0.025), 0.88 * ease(-0.9, -1.7, fire) * ease(1.2, 0.7, point.x.abs())).extend(1.0)
    })?;
    output.detail_map("wreck-detail.png", |point| {
        let scratch = |stretch: Vec3| {
            ease(0.03, 0.0, noise(point * stretch).abs()) * ease(0.25, 0.6, noise(point * 11.0 + stretch))
        };
        let (scratches, chips) = (
            scratch(Vec3::new(4.0, 30.0, 4.0)) + scratch(Vec3::new(19.0, 7.0, 19.0)),
            ease(0.72, 0.78, noise(point * 75.0)),
        );
        (
            0.0007 * noise(point * 13.0) - 0.0002 * (scratches + chips),
            0.35 * scratches - 0.4 * chips + 0.05 * noise(point * 120.0),
        )
    })
}

/// The colour at a point of the picture, and where on the aircraft that is. Edges are `blur` metres wide.
fn paint(at: Vec2, blur: f32) -> (Vec3, Vec3) {
    let band = [Band::Fuselage, Band::Wing, Band::Tail][((at.y / 0.4) as usize).min(2)];
    let uv = ((at - band.uv(Vec2::ZERO)) / (band.uv(Vec2::ONE) - band.uv(Vec2::ZERO)))
        .clamp(Vec2::ZERO, Vec2::splat(0.9999));
    // Each layer is a colour and a signed distance, in metres, to where it is painted.
    let coat = |layers: &[(Vec3, f32)], seam: f32| {
        layers.iter().fold(RED, |under, (color, distance)| under.lerp(*color, ease(blur, -blur, *distance)))
            * (0.55 + 0.45 * ease(0.006 - blur, 0.006 + blur, seam))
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
            let rivets =
                Vec2::new(every(point.z, 0.9) - 0.035, every(point.y.atan2(point.x), 0.12) * 0.5).length() - 0.002;
            (coat(&[&layers[..], &badge].concat(), every(point.z, 0.9).min((point.y + 0.36).abs()).min(rivets)), point)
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
