//! Quality presets, and what a scene's overrides make of them.

use crate::scene::{Antialiasing, Overrides};

/// A preset that trades speed for looks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quality {
    /// For software drivers and old GPUs.
    Low,
    /// For integrated GPUs.
    #[default]
    Medium,
    /// For discrete GPUs, and for pictures.
    High,
}

pub(super) struct Settings {
    pub shadow_size: u32,
    pub shadow_cascades: u32,
    pub shadow_distance: f32,
    /// Bilinear taps along each side of the shadow filter.
    pub shadow_taps: u32,
    pub blends_cascades: bool,
    /// How far a level of detail may stray from its mesh, in pixels.
    pub lod_error: f32,
    pub anisotropy: u8,
    /// Texels along the side of the footprint window, and metres along each.
    pub print_window: (u32, f32),
    pub print_shadow_steps: u32,
    /// The wanted length of a sand triangle's edge, in pixels.
    pub sand_edge: f32,
    /// Grass is at its densest within this many metres.
    pub dense_grass_range: f32,
    pub antialiasing: Antialiasing,
    pub bloom: bool,
}

impl Settings {
    pub fn new(quality: Quality, overrides: &Overrides) -> Self {
        let pick = |presets: [u32; 3]| presets[quality as usize];
        let pick_f32 = |presets: [f32; 3]| presets[quality as usize];
        Self {
            shadow_size: overrides.shadow_size.unwrap_or(pick([1024, 2048, 2048])).max(64),
            shadow_cascades: overrides.shadow_cascades.unwrap_or(pick([2, 3, 4])).clamp(1, Overrides::MAX_CASCADES),
            shadow_distance: overrides.shadow_distance.unwrap_or(pick_f32([70.0, 120.0, 200.0])),
            shadow_taps: pick([1, 2, 3]),
            blends_cascades: quality == Quality::High,
            lod_error: pick_f32([1.5, 0.6, 0.3]),
            anisotropy: pick([1, 4, 16]) as u8,
            print_window: if quality == Quality::Low { (1024, 0.03) } else { (2048, 0.02) },
            print_shadow_steps: pick([1, 2, 4]),
            sand_edge: pick_f32([24.0, 14.0, 8.0]),
            dense_grass_range: pick_f32([2.4, 4.0, 7.0]),
            antialiasing: overrides.antialiasing.unwrap_or(Antialiasing::Fxaa),
            bloom: overrides.bloom.unwrap_or(quality != Quality::Low),
        }
    }
}
