//! The cameras and lights that nodes carry. A node's scale changes neither.

use glam::{Affine3A, Vec3};

use crate::scene::{Camera, Cone, Light, Sun};

/// A light that has no range is given the one at which it has fallen to this many lux.
const FAINTEST_LUX: f32 = 0.01;

/// A camera on a node.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct NodeCamera {
    /// Its own name, or else its node's. It may be empty.
    pub name: String,
    /// Its projection. Where it stands and what it looks at are the node's to say.
    pub camera: Camera,
    /// Width over height, if it was made for one shape of picture.
    pub aspect_ratio: Option<f32>,
}

impl NodeCamera {
    /// The camera on a node that `transform` places.
    pub fn placed(&self, transform: Affine3A) -> Camera {
        // Far enough that rounding leaves the direction alone.
        let ahead = Vec3::NEG_Z * transform.translation.length().max(1.0);
        self.camera.with_eye(Vec3::ZERO).with_target(ahead).with_transform(transform)
    }
}

/// A light as in `KHR_lights_punctual`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NodeLight {
    /// It may be empty.
    pub name: String,
    /// How it spreads.
    pub kind: LightKind,
    /// Its tint.
    pub color: Vec3,
    /// In candela, or for a directional light in lux.
    pub intensity: f32,
    /// Where it has faded to nothing, if anywhere.
    pub range: Option<f32>,
}

/// How a light spreads.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum LightKind {
    /// In parallel, from far away.
    Directional,
    /// All round.
    Point,
    /// In a cone.
    Spot {
        /// Degrees from the axis within which it is at full strength.
        inner_angle: f32,
        /// Degrees from the axis at which it has faded to nothing.
        outer_angle: f32,
    },
}

impl NodeLight {
    /// A white one with no name and no range.
    pub fn new(kind: LightKind, intensity: f32) -> Self {
        Self { name: String::new(), kind, color: Vec3::ONE, intensity, range: None }
    }

    /// Unless it is directional, the light on a node that `transform` places. Without a range it ends at 0.01 lux.
    pub fn placed(&self, transform: Affine3A) -> Option<Light> {
        let cone = match self.kind {
            LightKind::Directional => return None,
            LightKind::Point => None,
            LightKind::Spot { inner_angle, outer_angle } => {
                Some(Cone { direction: forward(transform), inner_angle, outer_angle, ..Cone::default() })
            }
        };
        let range = self.range.unwrap_or((self.intensity / FAINTEST_LUX).sqrt().max(1.0));
        Some(Light {
            position: transform.translation.into(),
            color: self.color,
            candela: self.intensity,
            range,
            cone,
            ..Light::default()
        })
    }

    /// If it is directional, the light on a node that `transform` places.
    pub fn placed_as_sun(&self, transform: Affine3A) -> Option<Sun> {
        let sun = Sun { direction: forward(transform), color: self.color, lux: self.intensity, ..Sun::default() };
        (self.kind == LightKind::Directional).then_some(sun)
    }
}

fn forward(transform: Affine3A) -> Vec3 {
    transform.transform_vector3(Vec3::NEG_Z).normalize_or(Vec3::NEG_Z)
}
