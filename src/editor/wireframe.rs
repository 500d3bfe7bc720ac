//! Shows a scene as the edges of its triangles, the far ones too.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use glam::Vec3;

use super::{Editor, Item};
use crate::{
    formats::solids_of,
    scene::{Antialiasing, Background, Environment, HeightField, Material, Mesh, Object, Overrides, Scene, Tonemap},
};

const BACKGROUND: Vec3 = Vec3::new(0.018, 0.021, 0.028);
const PLAIN: Vec3 = Vec3::new(0.42, 0.47, 0.55);
const SELECTED: Vec3 = Vec3::new(1.0, 0.55, 0.12);

/// Keeps what it has made, since the renderer goes by identity.
#[derive(Default)]
pub struct Wireframe {
    /// By its address: a mesh, and its edges.
    meshes: HashMap<usize, [Arc<Mesh>; 2]>,
    terrain: Option<(Arc<HeightField>, Vec<Object>)>,
    /// What `scenery` was made from.
    source: Option<(Arc<[Object]>, Vec<Item>)>,
    scenery: Arc<[Object]>,
}

impl Wireframe {
    /// `scene` is the editor's, perhaps with a model posed.
    pub fn of(&mut self, scene: &Scene, editor: &Editor) -> Scene {
        if self.source.as_ref().is_none_or(|it| !Arc::ptr_eq(&it.0, &scene.scenery) || it.1 != editor.selection()) {
            self.source = Some((scene.scenery.clone(), editor.selection().into()));
            self.meshes.retain(|_, [mesh, _]| Arc::strong_count(mesh) > 1);
            let key = |it: &Object| (Arc::as_ptr(&it.mesh), it.transform.to_cols_array().map(f32::to_bits));
            let selected: HashSet<_> = editor.selection().iter().flat_map(|it| editor.parts_of(*it)).map(key).collect();
            let ground = self.ground(scene);
            let solids = scene.scenery.iter().filter(|it| !it.mesh.is_backdrop).chain(&ground);
            self.scenery = solids.map(|it| self.edges(it, selected.contains(&key(it)))).collect();
        }
        let actors: Vec<_> = scene.actors.iter().map(|it| self.edges(it, false)).collect();
        // Lines have no motion vectors, so a history would smear them.
        let overrides = Overrides::default()
            .with_antialiasing(Antialiasing::None)
            .with_bloom(false)
            .with_global_illumination(false);
        Scene::default()
            .with_camera(scene.camera.with_tonemap(Tonemap::None).with_auto_exposure(None))
            .with_environment(Environment::default().with_background(Background::Flat(BACKGROUND)))
            .with_overrides(overrides.with_ambient_occlusion(false).with_reflections(false))
            .with_scenery(self.scenery.clone())
            .with_actors(actors)
    }

    fn ground(&mut self, scene: &Scene) -> Vec<Object> {
        let Some(terrain) = &scene.terrain else { return Vec::new() };
        self.terrain.take_if(|known| !Arc::ptr_eq(&known.0, &terrain.ground));
        let make = || (terrain.ground.clone(), solids_of(&Scene::default().with_terrain(terrain.clone())));
        self.terrain.get_or_insert_with(make).1.clone()
    }

    fn edges(&mut self, object: &Object, is_selected: bool) -> Object {
        let known = self.meshes.entry(Arc::as_ptr(&object.mesh).addr());
        let [_, edges] = known.or_insert_with(|| [object.mesh.clone(), Arc::new(edges_of(&object.mesh))]);
        let material = Material::new(if is_selected { SELECTED } else { PLAIN }).with_unlit(true);
        Object::new(edges.clone(), material, object.transform).with_pose(object.pose.clone())
    }
}

fn edges_of(mesh: &Mesh) -> Mesh {
    let vertices = mesh.vertices.iter().map(|vertex| vertex.with_color(Vec3::ONE)).collect();
    let mut edges = Mesh::new(format!("{} edges", mesh.name), vertices, Vec::new());
    let sides = mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    edges.lines = sides.chain(mesh.lines.iter().copied()).map(|[a, b]| [a.min(b), a.max(b)]).collect();
    edges.lines.sort_unstable();
    edges.lines.dedup();
    (edges.points, edges.morph_targets) = (mesh.points.clone(), mesh.morph_targets.clone());
    (edges.joints, edges.weights) = (mesh.joints.clone(), mesh.weights.clone());
    edges
}
