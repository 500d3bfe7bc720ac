//! Sources of light.

use glam::{Quat, Vec3};

/// Parallel light from far away.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sun {
    /// The way the light travels; of any length but zero.
    pub direction: Vec3,
    /// Its tint.
    pub color: Vec3,
    /// The illuminance on a surface that faces it.
    pub lux: f32,
    /// Whether opaque objects cast shadows.
    pub shadows: bool,
}

builders!(Sun: direction: Vec3, color: Vec3, lux: f32, shadows: bool);

impl Default for Sun {
    fn default() -> Self {
        Self { direction: Vec3::new(-1.0, -2.0, -1.0), color: Vec3::ONE, lux: 50_000.0, shadows: true }
    }
}

impl Sun {
    /// A nearly full moon across the sky from this sun. It is far brighter than a real one, as in a film's night.
    pub fn moon(&self) -> Self {
        let direction = Quat::from_rotation_y(0.5) * -self.direction;
        Self { direction, color: Vec3::new(0.3, 0.52, 1.0), lux: self.lux / 50.0, ..*self }
    }
}

/// A point light, or with a cone a spot light.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Light {
    /// Where it is.
    pub position: Vec3,
    /// Its tint.
    pub color: Vec3,
    /// Its luminous intensity.
    pub candela: f32,
    /// The distance at which it has faded to nothing: `(1 - (d / range)^4)^2` scales the inverse-square law.
    pub range: f32,
    /// Narrows it to a spot light.
    pub cone: Option<Cone>,
    /// Whether opaque objects cast shadows in it. For a spot light [`Cone::shadows`] does the same.
    pub shadows: bool,
    /// The metres within which nothing casts one, so that a lamp's own glass does not put it out.
    pub shadow_near: f32,
}

builders!(Light: position: Vec3, color: Vec3, candela: f32, range: f32, cone: impl Into<Option<Cone>>, shadows: bool, shadow_near: f32);

impl Light {
    /// The most that a scene can have.
    pub const MAX_COUNT: usize = 65_536;
    /// The most lights that cast shadows. If more ask to, those nearest the eye do.
    pub const MAX_SHADOWED: usize = 32;

    /// Whether it or its cone asks for shadows.
    pub fn casts_shadows(&self) -> bool {
        self.shadows || self.cone.is_some_and(|cone| cone.shadows)
    }
}

impl Default for Light {
    fn default() -> Self {
        Self {
            position: Vec3::new(0.0, 3.0, 0.0),
            color: Vec3::ONE,
            candela: 1000.0,
            range: 10.0,
            cone: None,
            shadows: false,
            shadow_near: 0.02,
        }
    }
}

/// The beam of a spot light.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cone {
    /// Its axis; of any length but zero.
    pub direction: Vec3,
    /// Degrees from the axis within which the light is at full strength.
    pub inner_angle: f32,
    /// Degrees from the axis at which it has faded to nothing.
    pub outer_angle: f32,
    /// Whether opaque objects cast shadows in it.
    pub shadows: bool,
}

builders!(Cone: direction: Vec3, inner_angle: f32, outer_angle: f32, shadows: bool);

impl Default for Cone {
    fn default() -> Self {
        Self { direction: Vec3::NEG_Y, inner_angle: 20.0, outer_angle: 30.0, shadows: false }
    }
}
