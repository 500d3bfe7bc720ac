//! The eye.

use glam::Vec3;

/// A perspective camera that never rolls and sees to infinity.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// Where it is.
    pub eye: Vec3,
    /// What it looks at.
    pub target: Vec3,
    /// The vertical field of view in degrees.
    pub fov: f32,
    /// The exposure value at ISO 100. Higher is darker.
    pub ev100: f32,
    /// How light becomes pixels.
    pub tonemap: Tonemap,
}

builders!(Camera: eye: Vec3, target: Vec3, fov: f32, ev100: f32, tonemap: Tonemap);

/// How exposed light becomes pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tonemap {
    /// An S-curve that rolls highlights off toward white, with a slight vignette and dither.
    #[default]
    Filmic,
    /// Clamped and encoded as sRGB, and nothing else.
    None,
}

impl Default for Camera {
    fn default() -> Self {
        Self { eye: Vec3::new(0.0, 2.0, 8.0), target: Vec3::ZERO, fov: 60.0, ev100: 14.0, tonemap: Tonemap::Filmic }
    }
}

impl Camera {
    /// Looks from `eye` at `target`.
    pub fn new(eye: Vec3, target: Vec3) -> Self {
        Self { eye, target, ..Self::default() }
    }

    /// What luminance in cd/m² is multiplied by before tone mapping.
    pub fn exposure(&self) -> f32 {
        1.0 / (1.2 * self.ev100.exp2())
    }
}
