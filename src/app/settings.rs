//! The player's settings. The field names are a file format.

use std::ops::RangeInclusive;

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::{audio::Volumes, bindings::Bindings, gamepad::Sticks, storage::Stored};
use crate::{gpu::Adapter, render::Quality};

pub const RENDER_SCALES: RangeInclusive<u32> = 25..=100;
pub const FIELDS_OF_VIEW: RangeInclusive<u32> = 40..=100;
pub const MOUSE_SPEEDS: RangeInclusive<u32> = 10..=400;
pub const BRIGHTNESSES: RangeInclusive<u32> = 50..=200;
pub const VOLUMES: RangeInclusive<u32> = 0..=100;
const RADIANS_PER_COUNT: f32 = 0.0022;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub quality: Quality,
    /// Percent, as are `mouse_speed`, `brightness` and the volumes.
    pub render_scale: u32,
    /// Goes below that scale while the device cannot keep up.
    pub adapts_scale: bool,
    pub vsync: bool,
    /// Vertical, in degrees.
    pub field_of_view: u32,
    pub mouse_speed: u32,
    pub invert_mouse: bool,
    pub volume: u32,
    /// These are written only once they have been changed, so that a file without them stays as it was.
    #[serde(skip_serializing_if = "is_full")]
    pub effects_volume: u32,
    #[serde(skip_serializing_if = "is_full")]
    pub engine_volume: u32,
    #[serde(skip_serializing_if = "is_full")]
    pub ambience_volume: u32,
    #[serde(skip_serializing_if = "is_full")]
    pub brightness: u32,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub full_screen: bool,
    pub keys: Bindings,
}

fn is_full(percent: &u32) -> bool {
    *percent == 100
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            quality: Quality::Medium,
            render_scale: 100,
            adapts_scale: false,
            vsync: true,
            field_of_view: 55,
            mouse_speed: 100,
            invert_mouse: false,
            volume: 80,
            effects_volume: 100,
            engine_volume: 100,
            ambience_volume: 100,
            brightness: 100,
            full_screen: false,
            keys: Bindings::default(),
        }
    }
}

impl Settings {
    /// Where to begin, with no settings saved.
    pub fn suited_to(adapter: &Adapter) -> Self {
        Self { quality: Quality::suited_to(adapter), adapts_scale: true, ..Self::default() }
    }

    pub fn volumes(&self) -> Volumes {
        Volumes {
            all: self.volume,
            effects: self.effects_volume,
            engines: self.engine_volume,
            ambience: self.ambience_volume,
        }
    }

    /// From the mouse's counts, right and down, to radians, right and up.
    pub fn look(&self, motion: Vec2) -> Vec2 {
        motion
            * Vec2::new(1.0, if self.invert_mouse { 1.0 } else { -1.0 })
            * RADIANS_PER_COUNT
            * self.mouse_speed as f32
            / 100.0
    }

    /// A stick looks as fast, and the same way up, as the mouse.
    pub fn steer(&self, sticks: Sticks) -> Sticks {
        Sticks { look: self.look(sticks.look * Vec2::new(1.0, -1.0)) / RADIANS_PER_COUNT, ..sticks }
    }
}

impl Stored for Settings {
    const FILE_NAME: &str = "settings.toml";
    const VERSION: i64 = 1;

    fn check(&self) -> Result<(), String> {
        let numbers = [
            ("render_scale", self.render_scale, RENDER_SCALES),
            ("field_of_view", self.field_of_view, FIELDS_OF_VIEW),
            ("volume", self.volume, VOLUMES),
            ("effects_volume", self.effects_volume, VOLUMES),
            ("engine_volume", self.engine_volume, VOLUMES),
            ("ambience_volume", self.ambience_volume, VOLUMES),
            ("brightness", self.brightness, BRIGHTNESSES),
            ("mouse_speed", self.mouse_speed, MOUSE_SPEEDS),
        ];
        let wrong = numbers.into_iter().find(|(_, value, range)| !range.contains(value));
        wrong.map_or(Ok(()), |(name, _, range)| {
            Err(format!("`{name}` must be from {} to {}", range.start(), range.end()))
        })
    }
}
