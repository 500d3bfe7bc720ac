//! The program's icon: an islet with two pines against a low sun, under the red aircraft.

use std::fs;

use anyhow::Result;
use glam::{Vec2, Vec3, Vec4, vec2, vec3};
use image::{
    ExtendedColorType, RgbaImage,
    codecs::ico::{IcoEncoder, IcoFrame},
};

use crate::output::Output;

const HORIZON: f32 = 0.68;
/// Along each side of a pixel.
const SAMPLES: u32 = 6;

pub fn write(output: &Output) -> Result<()> {
    let folder = output.beside("icon")?;
    for side in [64, 256] {
        drawn(side).save(folder.join(format!("skerry-{side}.png")))?;
    }
    let frames =
        [16, 24, 32, 48, 64, 256].map(|side| IcoFrame::as_png(&drawn(side), side, side, ExtendedColorType::Rgba8));
    let mut ico = Vec::new();
    IcoEncoder::new(&mut ico).encode_images(&frames.into_iter().collect::<Result<Vec<_>, _>>()?)?;
    Ok(fs::write(folder.join("skerry.ico"), ico)?)
}

fn drawn(side: u32) -> RgbaImage {
    RgbaImage::from_fn(side, side, |x, y| {
        let place =
            |index: u32| vec2((x * SAMPLES + index % SAMPLES) as f32, (y * SAMPLES + index / SAMPLES) as f32) + 0.5;
        let samples = (0..SAMPLES * SAMPLES).filter_map(|index| color_at(place(index) / (side * SAMPLES) as f32));
        let sum: Vec4 = samples.map(|color| color.extend(1.0)).sum();
        let mean = (sum.truncate() / sum.w.max(1.0)).extend(sum.w / (SAMPLES * SAMPLES) as f32);
        mean.to_array().map(|share| (share * 255.0).round() as u8).into()
    })
}

/// In sRGB, from the top left of the unit square. None outside its rounded corners.
fn color_at(at: Vec2) -> Option<Vec3> {
    if ((at - 0.5).abs() - 0.29).max(Vec2::ZERO).length() > 0.18 {
        return None;
    }
    let (land, sun) = (vec3(0.05, 0.17, 0.2), vec3(1.0, 0.93, 0.68));
    let rock = HORIZON - 0.15 * (1.0 - ((at.x - 0.4) / 0.3).powi(2)).max(0.0).powf(1.3);
    let is_pine =
        |x: f32, top: f32| (at.x - x).abs() < 0.2 * (at.y - top) * (0.75 + 0.6 * ((at.y - top) / 0.085).fract());
    let is_in =
        |center: Vec2, radii: Vec2, turn: f32| (Vec2::from_angle(turn).rotate(at - center) / radii).length() < 1.0;
    let aircraft = [
        ([0.69, 0.22], [0.15, 0.03], 0.3),
        ([0.72, 0.21], [0.14, 0.035], -0.95),
        ([0.565, 0.255], [0.055, 0.018], -0.95),
    ];
    Some(match at.y {
        _ if aircraft.iter().any(|(center, radii, turn)| is_in((*center).into(), (*radii).into(), *turn)) => {
            vec3(0.88, 0.13, 0.1)
        }
        y if y < HORIZON && (y > rock || y < 0.58 && (is_pine(0.34, 0.22) || is_pine(0.48, 0.35))) => land,
        y if y < HORIZON && at.distance(vec2(0.68, 0.62)) < 0.14 => sun,
        y if y < HORIZON => vec3(0.36, 0.68, 0.86).lerp(vec3(1.0, 0.76, 0.48), (y / HORIZON).powi(2)),
        y if ((y - HORIZON) / 0.06).fract() > 0.6 && (at.x - 0.7).abs() < 0.55 * (0.93 - y) => sun * 0.92,
        y => vec3(0.1, 0.5, 0.6).lerp(vec3(0.03, 0.22, 0.42), (y - HORIZON) / (1.0 - HORIZON)),
    })
}
