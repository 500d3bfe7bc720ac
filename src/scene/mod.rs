//! Plain data that says what to draw. Right-handed, Y up, metres, linear RGB, photometric units.
//!
//! Large things are shared through [`Arc`], and the renderer goes by that identity: it uploads a mesh,
//! a picture or the scenery once, and lets go of its copy when the last `Arc` is dropped.

mod camera;
mod light;
mod material;
mod mesh;
mod overlay;
mod sand;
mod shape;

use std::sync::Arc;

pub use camera::{Camera, Tonemap};
use glam::{Affine3A, Vec3};
pub use light::{Cone, Light, Sun};
pub use material::{Material, Picture};
pub use mesh::{Bounds, Mesh, Vertex};
pub(crate) use overlay::{Corner, Overlay};
pub use sand::{Foot, Footprint, HeightField, Sand};
pub use shape::Shape;

/// Everything in one frame.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scene {
    /// Where it is seen from.
    pub camera: Camera,
    /// What surrounds it.
    pub environment: Environment,
    /// The one directional light.
    pub sun: Option<Sun>,
    /// Point and spot lights.
    pub lights: Vec<Light>,
    /// Objects that stay as they are. They are sorted and uploaded once, so many cost little.
    pub scenery: Arc<[Object]>,
    /// Objects that may change from frame to frame.
    pub actors: Vec<Object>,
    /// Ground that takes footprints.
    pub sand: Option<Sand>,
    /// Settings that take precedence over the quality preset.
    pub overrides: Overrides,
    /// Simulated seconds; waves, shimmer and the refilling of sand go by it.
    pub time: f64,
}

/// A mesh with a material, somewhere.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Object {
    /// Its shape.
    pub mesh: Arc<Mesh>,
    /// Its surface.
    pub material: Material,
    /// From the mesh's coordinates to the world's.
    pub transform: Affine3A,
}

impl Object {
    /// Places `mesh` in the world.
    pub fn new(mesh: Arc<Mesh>, material: Material, transform: Affine3A) -> Self {
        Self { mesh, material, transform }
    }

    /// A copy moved by a further transform.
    pub fn transformed(&self, by: Affine3A) -> Self {
        Self { transform: by * self.transform, ..self.clone() }
    }
}

/// What lies beyond the objects, and lights them from all sides.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Environment {
    /// A flat colour, shown as given, in place of the sky.
    pub background: Option<Vec3>,
    /// Uniform white luminance in cd/m². Left out, the sky or the flat background lights the scene.
    pub ambient: Option<f32>,
    /// The share of light that the air replaces with the sky's in each metre.
    pub haze: f32,
    /// The height of an endless sea.
    pub sea_level: Option<f32>,
}

/// Rendering settings that a scene insists on.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Overrides {
    /// Texels along the side of each shadow cascade.
    pub shadow_size: Option<u32>,
    /// From 1 to [`Self::MAX_CASCADES`].
    pub shadow_cascades: Option<u32>,
    /// How far from the eye the sun casts shadows.
    pub shadow_distance: Option<f32>,
    /// How edges are smoothed.
    pub antialiasing: Option<Antialiasing>,
    /// Whether bright light bleeds into its surroundings.
    pub bloom: Option<bool>,
}

impl Overrides {
    /// The most shadow cascades there can be.
    pub const MAX_CASCADES: u32 = 4;
}

/// A way to smooth edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Antialiasing {
    /// Edges are left as they are.
    None,
    /// Edges are found in the finished picture and blended along their length.
    Fxaa,
}
