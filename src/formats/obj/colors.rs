//! The range that vertex colours are written in.

use glam::{DVec3, Vec3};

/// Stands for the colour of a vertex that has none.
pub(super) const NONE: DVec3 = DVec3::NEG_ONE;

/// What stands for white. Scanners write bytes, and some 16 bits.
pub(super) fn white(colors: &[DVec3]) -> f64 {
    let most = colors.iter().fold(0.0, |most, color| color.max_element().max(most));
    match most {
        ..=1.0 => 1.0,
        ..16.0 if colors.iter().any(|color| color.round() != *color) => 1.0,
        ..=256.0 => 255.0,
        _ => 65_535.0,
    }
}

/// From 0 to 1.
pub(super) fn scaled(color: Option<&DVec3>, white: f64) -> Vec3 {
    color.filter(|it| **it != NONE).map_or(Vec3::ONE, |it| (it / white).as_vec3().clamp(Vec3::ZERO, Vec3::ONE))
}
