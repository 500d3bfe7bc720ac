//! What the readers of models have in common.

use std::sync::Arc;

use glam::{DVec3, Vec3};

use crate::scene::{Material, Model, ModelScene, Node, Object};

/// A model as its file gives it.
#[non_exhaustive]
pub struct ModelFile {
    /// Its nodes, lights, cameras and clips. An OBJ has one node, unless [`Files::splits_objects`](super::Files::splits_objects) is set.
    pub model: Arc<Model>,
    /// What it draws at rest. An OBJ has one or more for each material that is used, in the order of their names;
    /// if it is split, that holds within each object.
    pub parts: Vec<Object>,
    /// Each named material that the parts use, with its colour and opacity as they are written.
    pub materials: Vec<(Material, [f64; 4])>,
    /// Zero, unless the model lies so far out that its meshes are kept relative to this and its parts moved here.
    pub origin: Vec3,
    /// The least and the greatest corner at rest, in the file's coordinates. Both are zero if it has no parts.
    pub bounds: [DVec3; 2],
    /// The same without faces of no area and small fragments far from the rest, if those would spoil its framing.
    pub main_bounds: [DVec3; 2],
    /// Whether its format can say which surfaces are double-sided. If not, a viewer had best show both sides.
    pub has_sidedness: bool,
}

impl ModelFile {
    /// The first node is the root, and goes to `origin`.
    pub(super) fn rooted(
        mut nodes: Vec<Node>,
        materials: Vec<(Material, [f64; 4])>,
        origin: Vec3,
        bounds: [DVec3; 2],
    ) -> Self {
        nodes[0].transform.translation = origin;
        let scenes = vec![ModelScene { roots: vec![0], ..ModelScene::default() }];
        let model = Arc::new(Model { nodes, scenes, ..Model::default() });
        Self {
            parts: model.objects(&model.rest_pose()),
            model,
            materials,
            origin,
            bounds,
            main_bounds: bounds,
            has_sidedness: false,
        }
    }
}
