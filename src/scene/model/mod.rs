//! Models with their node hierarchy and animation, in glTF's terms.

mod clip;
mod fittings;
mod posing;

use std::sync::Arc;

pub use clip::{Channel, Clip, Interpolation, Property};
pub use fittings::{LightKind, NodeCamera, NodeLight};
use glam::{Affine3A, Quat, Vec3};
pub use posing::ModelPose;

use super::{Material, Mesh};

/// A forest of nodes that carry meshes, lights and cameras, and the clips that move them.
///
/// ```no_run
/// # fn main() -> Result<(), skerry::formats::Error> {
/// # let (mut scene, seconds) = (skerry::scene::Scene::default(), 0.0);
/// let model = skerry::formats::load_model("horse.glb")?;
/// let [walk, run] = ["Walk", "Run"].map(|name| model.clip(name).unwrap());
/// let pose = model.pose_at(walk, walk.looped(seconds)).blend(&model.pose_at(run, run.looped(seconds)), 0.3);
/// scene.actors = model.objects(&pose);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[doc(alias = "scene graph", alias = "hierarchy")]
pub struct Model {
    /// Everything else names a node by its place here. Each is the child of at most one other.
    pub nodes: Vec<Node>,
    /// Sets of nodes, of which one is shown.
    pub scenes: Vec<ModelScene>,
    /// Which of `scenes` is shown.
    pub scene: usize,
    /// What nodes' meshes are bound to.
    pub skins: Vec<Skin>,
    /// Its animations.
    pub clips: Vec<Clip>,
}

impl Model {
    /// The first clip of this name; or else, if the name is a number, the clip at that index.
    pub fn clip(&self, name_or_index: &str) -> Option<&Clip> {
        let named = self.clips.iter().find(|clip| clip.name == name_or_index);
        named.or_else(|| self.clips.get(name_or_index.parse::<usize>().ok()?))
    }
}

/// A set of nodes that are shown together.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ModelScene {
    /// It may be empty.
    pub name: String,
    /// These are shown with all their descendants.
    pub roots: Vec<usize>,
}

/// A frame of reference, and what it carries.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Node {
    /// It may be empty.
    pub name: String,
    /// At rest, relative to its parent.
    pub transform: Transform,
    /// Stands in for `transform` in every pose, where a file gives a matrix that shears or flattens.
    pub matrix: Option<Affine3A>,
    /// The nodes that it carries.
    pub children: Vec<usize>,
    /// Its mesh, in one part for each material. Nodes that have the same mesh share this.
    pub primitives: Arc<[Primitive]>,
    /// If there are any, the mesh is drawn once at each of these, relative to the node.
    pub instances: Vec<Affine3A>,
    /// An index into [`Model::skins`]. A skinned mesh follows its joints alone, and not this node.
    pub skin: Option<usize>,
    /// At rest, for each of its mesh's morph targets.
    pub morph_weights: Vec<f32>,
    /// Looks along its -Z, with +Y up.
    pub camera: Option<NodeCamera>,
    /// Shines along its -Z.
    pub light: Option<NodeLight>,
}

/// The part of a node's mesh that has one material.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Primitive {
    /// Its shape.
    pub mesh: Arc<Mesh>,
    /// Its surface.
    pub material: Material,
}

impl Primitive {
    /// `mesh` in `material`.
    pub fn new(mesh: Arc<Mesh>, material: Material) -> Self {
        Self { mesh, material }
    }
}

/// A skeleton that meshes are bound to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Skin {
    /// It may be empty.
    pub name: String,
    /// The node for each joint that [`Mesh::joints`] names.
    pub joints: Vec<usize>,
    /// For each joint, from the mesh's coordinates to the joint's. A missing one is the identity.
    pub inverse_bind_matrices: Vec<Affine3A>,
}

/// A scale, then a rotation, then a translation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "TRS")]
pub struct Transform {
    /// In the parent's units.
    pub translation: Vec3,
    /// Of unit length.
    pub rotation: Quat,
    /// A negative one mirrors.
    pub scale: Vec3,
}

impl Default for Transform {
    fn default() -> Self {
        Self { translation: Vec3::ZERO, rotation: Quat::IDENTITY, scale: Vec3::ONE }
    }
}

impl From<Transform> for Affine3A {
    fn from(it: Transform) -> Self {
        Self::from_scale_rotation_translation(it.scale, it.rotation, it.translation)
    }
}
