//! The sea, and lakes.

use glam::{Vec2, Vec3};

/// A body of water, as seen from above it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Water {
    /// The height of its surface at rest.
    pub level: f32,
    /// The least and the greatest X and Z of a lake. Left out, it reaches the horizon.
    pub area: Option<[Vec2; 2]>,
    /// From trough to crest, of the larger waves.
    pub wave_height: f32,
    /// From crest to crest, of the longest waves.
    pub wavelength: f32,
    /// The way the waves travel, in X and Z.
    pub direction: Vec2,
    /// The slope of the ripples on the waves; at zero they are smooth as a mirror.
    pub ripples: f32,
    /// From 0 to 1: how much foam there is at shores and on crests.
    pub foam: f32,
    /// What it reflects of daylight where it is too deep to see the bottom.
    pub color: Vec3,
    /// The share of light that is left after a metre of it.
    pub tint: Vec3,
    /// Nothing deeper than this is seen.
    pub clarity: f32,
    /// The albedo of the bottom where that lies too far along the ray to have been drawn.
    pub bed_color: Vec3,
}

builders! {
    Water:
    level: f32,
    area: impl Into<Option<[Vec2; 2]>>,
    wave_height: f32,
    wavelength: f32,
    direction: Vec2,
    ripples: f32,
    foam: f32,
    color: Vec3,
    tint: Vec3,
    clarity: f32,
    bed_color: Vec3,
}

impl Water {
    /// The most that a scene can have.
    pub const MAX_BODIES: usize = 4;
}

impl Default for Water {
    fn default() -> Self {
        Self {
            level: 0.0,
            area: None,
            wave_height: 0.6,
            wavelength: 22.0,
            direction: Vec2::new(0.94, 0.342),
            ripples: 0.13,
            foam: 1.0,
            color: Vec3::new(0.003, 0.055, 0.125),
            tint: Vec3::new(0.5, 0.85, 0.9),
            clarity: 11.0,
            bed_color: Vec3::new(0.55, 0.42, 0.26),
        }
    }
}
