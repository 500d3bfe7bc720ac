//! Photo mode's settings, and the picture that it takes.

use std::{path::PathBuf, sync::Arc};

use anyhow::{Context, Result};
use glam::UVec2;

use super::storage::time_stamp;
use crate::{
    formats,
    game::{Conditions, Stage},
    gpu::Device,
    render::{Quality, Renderer, RendererOptions},
    scene::{DepthOfField, Scene},
};

/// Of the lens, in metres, each with its name.
const APERTURES: [(f32, &str); 5] =
    [(0.0, "Off"), (0.02, "Slight"), (0.05, "Soft"), (0.12, "Strong"), (0.4, "Miniature")];
/// The most that a picture can be, each with its name. It keeps the window's shape.
const SIZES: [([u32; 2], &str); 4] =
    [([1280, 720], "720p"), ([1920, 1080], "1080p"), ([2560, 1440], "1440p"), ([3840, 2160], "4K")];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dial {
    Hour,
    Fog,
    Exposure,
    FieldOfView,
    Blur,
    Focus,
    Size,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Photo {
    conditions: Conditions,
    /// In stops.
    exposure: f32,
    field_of_view: f32,
    aperture: usize,
    focus: f32,
    size: usize,
    pub hides_panel: bool,
}

impl Dial {
    pub const ALL: [Self; 7] =
        [Self::Hour, Self::Fog, Self::Exposure, Self::FieldOfView, Self::Blur, Self::Focus, Self::Size];

    pub fn label(self) -> &'static str {
        ["Time of day", "Fog", "Exposure", "Field of view", "Depth of field", "Focus", "Size"][self as usize]
    }
}

impl Photo {
    pub fn new(conditions: Conditions, field_of_view: f32) -> Self {
        Self { conditions, exposure: 0.0, field_of_view, aperture: 0, focus: 8.0, size: 1, hides_panel: false }
    }

    /// `direction` is 1 or -1.
    pub fn turn(&mut self, dial: Dial, direction: i32) {
        let (way, Conditions { hour, fog }) = (direction as f32, &mut self.conditions);
        let next = |index: usize, count: usize| (index as i32 + direction).rem_euclid(count as i32) as usize;
        match dial {
            Dial::Hour => *hour = (((*hour * 4.0).round() + way) / 4.0).rem_euclid(24.0),
            Dial::Fog => *fog = (((*fog * 10.0).round() + way) / 10.0).clamp(0.0, 1.0),
            Dial::Exposure => self.exposure = (self.exposure + way / 4.0).clamp(-4.0, 4.0),
            Dial::FieldOfView => self.field_of_view = (self.field_of_view + 5.0 * way).clamp(10.0, 110.0),
            Dial::Blur => self.aperture = next(self.aperture, APERTURES.len()),
            Dial::Focus => self.focus = (self.focus * (way / 3.0).exp2()).clamp(0.5, 512.0),
            Dial::Size => self.size = next(self.size, SIZES.len()),
        }
    }

    pub fn value(&self, dial: Dial) -> String {
        let minutes = (self.conditions.hour * 60.0).round() as u32;
        match dial {
            Dial::Hour => format!("{:02}:{:02}", minutes / 60 % 24, minutes % 60),
            Dial::Fog => format!("{:.0}%", self.conditions.fog * 100.0),
            Dial::Exposure => format!("{:+.2}", self.exposure),
            Dial::FieldOfView => format!("{}°", self.field_of_view),
            Dial::Blur => APERTURES[self.aperture].1.into(),
            Dial::Focus => format!("{:.*} m", usize::from(self.focus < 10.0), self.focus),
            Dial::Size => SIZES[self.size].1.into(),
        }
    }

    pub fn set(&self, stage: &mut Stage) {
        let lens = DepthOfField::default().with_focus(self.focus).with_aperture(APERTURES[self.aperture].0);
        (stage.conditions, stage.brightness) = (Some(self.conditions), self.exposure);
        stage.depth_of_field = (self.aperture > 0).then_some(lens);
        stage.set_field_of_view(self.field_of_view);
    }

    pub fn size_for(&self, window: UVec2) -> UVec2 {
        let scale = (UVec2::from(SIZES[self.size].0).as_vec2() / window.as_vec2()).min_element();
        (window.as_vec2() * scale).round().as_uvec2().max(UVec2::ONE)
    }
}

/// Draws the scene at the best quality until it has converged, and saves it. Returns what to tell the player.
pub fn take(device: &Arc<Device>, scene: &Scene, size: UVec2, folder: PathBuf) -> Result<String> {
    let draw = || Renderer::new(device, RendererOptions::default().with_quality(Quality::High))?.render(scene, size);
    let path = folder.join(format!("skerry-{}.png", time_stamp()));
    formats::save_png(&draw().context("the picture could not be taken")?, &path)?;
    Ok(format!("Picture saved to {}", path.display()))
}

#[test]
fn the_largest_picture_is_4k_in_the_windows_shape() {
    let mut photo = Photo::new(Conditions::default(), 55.0);
    [-1, -1].into_iter().for_each(|direction| photo.turn(Dial::Size, direction));
    let sizes = [[160, 90], [1000, 1000], [3440, 1440]].map(|window| photo.size_for(window.into()).to_array());
    assert_eq!(sizes, [[3840, 2160], [2160, 2160], [3840, 1607]]);
    photo.turn(Dial::Hour, -1);
    assert_eq!(photo.value(Dial::Hour), "23:45");
}
