//! Plain data that says what to draw. Right-handed, Y up, metres, linear RGB, photometric units.
//!
//! Every field is public, and has a `with_` method that sets it.
//!
//! Large things are shared through [`Arc`], and the renderer goes by that identity: it uploads a mesh,
//! a picture or the scenery once, and lets go of its copy when the last `Arc` is dropped.
//!
//! ```
//! use std::sync::Arc;
//!
//! use skerry::{
//!     glam::{Affine3A, Vec3},
//!     scene::{Camera, Material, Object, Scene, Shape, Sun},
//! };
//!
//! let gold = Material::new(Vec3::new(1.0, 0.77, 0.34)).with_metallic(1.0);
//! let scene = Scene::default()
//!     .with_scenery([Object::new(Arc::new(Shape::Torus.mesh()), gold, Affine3A::IDENTITY)])
//!     .with_sun(Sun::default())
//!     .with_camera(Camera::new(Vec3::new(0.0, 1.0, 2.0), Vec3::ZERO));
//! ```

mod blocks;
mod camera;
mod emitter;
mod environment;
mod extended;
mod filtering;
mod height_field;
mod light;
mod material;
mod mesh;
mod model;
mod overlay;
pub(crate) mod parallel;
mod picture;
mod pose;
mod sampling;
mod sand;
mod shape;
mod studio;
mod surface_shader;
mod terrain;
mod water;

use std::sync::Arc;

pub use blocks::{BlockFormat, Blocks};
pub use camera::{AutoExposure, Camera, DepthOfField, Projection, Tonemap};
pub use emitter::Emitter;
pub use environment::{Background, Clouds, Environment, Fog, Panorama, Skybox, Wind};
pub use extended::{Clearcoat, Extended, Sheen, Specular, Transmission, Volume};
use glam::Affine3A;
pub use height_field::HeightField;
pub use light::{Cone, Light, Sun};
pub use material::Material;
pub use mesh::{Bounds, Mesh, MorphTarget, Vertex};
pub use model::{
    Channel, Clip, Interpolation, LightKind, Model, ModelPose, ModelScene, Node, NodeCamera, NodeLight, Primitive,
    Property, Skin, Transform,
};
#[cfg(feature = "egui")]
pub use overlay::EguiOverlay;
pub use overlay::{Overlay, OverlayVertex};
pub use picture::Picture;
pub(crate) use picture::{Deferred, Samples};
pub use pose::{Pose, PoseBounds};
pub use sampling::{Filter, Map, Sampler, Sampling, Wrap};
pub use sand::{Foot, Footprint, Sand};
pub use shape::Shape;
pub(crate) use surface_shader::{SurfaceCode, SurfaceSource};
pub use surface_shader::{SurfacePass, SurfaceShader};
pub use terrain::{Grass, GroundMaterial, Terrain};
pub use water::Water;

/// Everything in one frame.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scene {
    /// Where it is seen from.
    pub camera: Camera,
    /// What surrounds it.
    pub environment: Environment,
    /// The directional light. Under [`Background::Sky`] it has its colour and strength when overhead, and the
    /// air dims and reddens it as it sinks.
    pub sun: Option<Sun>,
    /// Under [`Background::Sky`], takes the sun's place once that has set, and brings the stars out.
    pub moon: Option<Sun>,
    /// Point and spot lights.
    pub lights: Vec<Light>,
    /// Objects that stay as they are. They are sorted and uploaded once, so many cost little.
    pub scenery: Arc<[Object]>,
    /// Objects that may change from frame to frame. Keep those that share a mesh in the same order, since that
    /// is how they get their motion vectors.
    pub actors: Vec<Object>,
    /// Sources of particles.
    pub emitters: Vec<Emitter>,
    /// The ground.
    pub terrain: Option<Terrain>,
    /// The sea and lakes; at most [`Water::MAX_BODIES`].
    pub waters: Vec<Water>,
    /// Settings that take precedence over the quality preset.
    pub overrides: Overrides,
    /// Simulated seconds; waves, wind, shimmer and the refilling of sand go by it.
    pub time: f64,
}

builders! {
    Scene:
    camera: Camera,
    environment: Environment,
    sun: impl Into<Option<Sun>>,
    moon: impl Into<Option<Sun>>,
    lights: impl Into<Vec<Light>>,
    scenery: impl Into<Arc<[Object]>>,
    actors: impl Into<Vec<Object>>,
    emitters: impl Into<Vec<Emitter>>,
    terrain: impl Into<Option<Terrain>>,
    waters: impl Into<Vec<Water>>,
    overrides: Overrides,
    time: f64,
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
    /// Deforms the mesh, before the transform.
    pub pose: Option<Arc<Pose>>,
}

builders!(Object: mesh: impl Into<Arc<Mesh>>, material: Material, transform: Affine3A, pose: impl Into<Option<Arc<Pose>>>);

impl Object {
    /// Places `mesh` in the world.
    pub fn new(mesh: Arc<Mesh>, material: Material, transform: Affine3A) -> Self {
        Self { mesh, material, transform, pose: None }
    }

    /// A copy moved by a further transform.
    pub fn transformed(&self, by: Affine3A) -> Self {
        Self { transform: by * self.transform, ..self.clone() }
    }
}

impl Bounds {
    /// The box round these objects in the world, if they have any vertices.
    pub fn of_objects(objects: &[Object]) -> Option<Self> {
        Self::around(
            objects.iter().flat_map(|object| {
                object.mesh.vertices.iter().map(|it| object.transform.transform_point3(it.position))
            }),
        )
    }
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
    /// Whether corners and crevices get less ambient light, by GTAO, and small things cast contact shadows.
    #[doc(alias("GTAO", "SSAO"))]
    pub ambient_occlusion: Option<bool>,
    /// Whether water and smooth surfaces reflect the scene, besides the sky.
    #[doc(alias = "SSR")]
    pub reflections: Option<bool>,
    /// Whether light bounces between objects, and they hide the sky from each other. Left out, it is on from
    /// `medium` up unless the environment has an `ambient` luminance.
    #[doc(alias("GI", "DDGI"))]
    pub global_illumination: Option<bool>,
    /// The LOD error that is allowed, in pixels. Zero draws every mesh whole, in shadow maps too.
    pub lod_error: Option<f32>,
    /// Off, every object is drawn into every view, and the sun's shadows anew in every frame. The picture is the same, so this is for measuring
    /// what culling and cached shadows save.
    #[doc(alias("occlusion culling", "frustum culling"))]
    pub culling: Option<bool>,
}

builders! {
    Overrides:
    shadow_size: impl Into<Option<u32>>,
    shadow_cascades: impl Into<Option<u32>>,
    shadow_distance: impl Into<Option<f32>>,
    antialiasing: impl Into<Option<Antialiasing>>,
    bloom: impl Into<Option<bool>>,
    ambient_occlusion: impl Into<Option<bool>>,
    reflections: impl Into<Option<bool>>,
    global_illumination: impl Into<Option<bool>>,
    lod_error: impl Into<Option<f32>>,
    culling: impl Into<Option<bool>>,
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
    /// FXAA: edges are found in the finished picture and blended along their length.
    Fxaa,
    /// TAA: each frame samples another part of every pixel, and is blended with those before it.
    Taa,
}
