//! How vertex colours are written.

use glam::{DVec3, Vec3};

use crate::formats::srgb;

/// Stands for the colour of a vertex that has none.
pub(super) const NONE: DVec3 = DVec3::NEG_ONE;

#[derive(Clone, Copy)]
pub(super) struct Encoding {
    /// Scanners write bytes, and some 16 bits.
    white: f64,
    is_linear: bool,
}

impl Encoding {
    pub fn of(colors: &[DVec3], is_linear: bool) -> Self {
        let white = match colors.iter().fold(0.0, |most, color| color.max_element().max(most)) {
            ..=1.0 => 1.0,
            ..16.0 if colors.iter().any(|color| color.round() != *color) => 1.0,
            ..=256.0 => 255.0,
            _ => 65_535.0,
        };
        Self { white, is_linear }
    }

    /// Linear, from 0 to 1.
    pub fn decode(self, color: Option<&DVec3>) -> Vec3 {
        let Some(color) = color.filter(|it| **it != NONE) else { return Vec3::ONE };
        let color = (color / self.white).clamp(DVec3::ZERO, DVec3::ONE);
        if self.is_linear { color } else { color.map(srgb::decode) }.as_vec3()
    }
}
