//! Scenes as models, which is how they are written to glTF.

use std::{collections::HashMap, sync::Arc};

use glam::{Affine3A, Mat3, Quat, Vec3};

use super::{Built, Document, Error, Library, export::terrain_object, schema};
use crate::scene::{
    Camera, Channel, Clip, Light, LightKind, Model, ModelScene, Node, NodeCamera, NodeLight, Object, Primitive, Scene,
    Skin, Sun, Transform,
};

/// All that glTF can hold of a scene: a node for its camera, its sun, its terrain, and each light and object.
/// Objects keep the pose that they are in. [`Library::model`] keeps a scene file's names, hierarchies and clips too.
pub fn model_of(scene: &Scene) -> Model {
    let mut tree = Tree::default();
    tree.add_surroundings(scene);
    scene.lights.iter().for_each(|it| tree.add_root(light("", it)));
    scene.scenery.iter().chain(&scene.actors).filter(|it| !it.mesh.is_backdrop).for_each(|it| tree.add_root(solid(it)));
    tree.finish()
}

impl Library {
    /// A document's camera, sun, terrain, lights and objects as one model. Each object is a node, and the nodes of a
    /// glTF model hang from it, with their skins and clips.
    pub fn model(&mut self, document: &Document) -> Result<Model, Error> {
        let (built, mut tree) = (self.build(document)?, Tree::default());
        tree.add_surroundings(&built.scene);
        for (given, it) in
            document.file.light.iter().zip(&built.scene.lights).filter(|it| it.0.get_ref().hidden != Some(true))
        {
            tree.add_root(light(given.get_ref().name.as_deref().unwrap_or_default(), it));
        }
        self.add_objects(&mut tree, document, &built, 0..built.parts.len()).map(|()| tree.finish())
    }

    /// The same with only the objects at these places in the document.
    pub fn model_of_objects(
        &mut self,
        document: &Document,
        objects: impl IntoIterator<Item = usize>,
    ) -> Result<Model, Error> {
        let (built, mut tree) = (self.build(document)?, Tree::default());
        self.add_objects(&mut tree, document, &built, objects).map(|()| tree.finish())
    }

    fn add_objects(
        &mut self,
        tree: &mut Tree,
        document: &Document,
        built: &Built,
        objects: impl IntoIterator<Item = usize>,
    ) -> Result<(), Error> {
        for index in objects {
            let missing = || Error::new(document.path(), format!("has no object {index}"));
            let given = document.file.object.get(index).ok_or_else(missing)?.get_ref();
            if given.hidden == Some(true) {
                continue;
            }
            let (mut node, parts) = (placed(given), &built.scene.scenery[built.parts[index].clone()]);
            let pivot = given.pivot.map_or(Vec3::ZERO, Into::into);
            match &given.mesh {
                Some(_) if !given.part.is_empty() => {
                    node.children = built.models[index].iter().flat_map(|model| tree.graft(model, parts)).collect()
                }
                Some(name) => node.children = tree.graft(&self.files.model(&document.path_of(name))?.model, parts),
                None => node.primitives = parts.iter().map(primitive).collect(),
            }
            let turn = given.up.map_or(Mat3::IDENTITY, schema::Up::turn);
            if pivot != Vec3::ZERO || turn != Mat3::IDENTITY {
                let transform =
                    Transform { translation: turn * -pivot, rotation: Quat::from_mat3(&turn), scale: Vec3::ONE };
                let inner = Node { name: "pivot".into(), transform, ..node.clone() };
                (node.children, node.primitives) = (vec![tree.model.nodes.len()], Arc::default());
                tree.model.nodes.push(inner);
            }
            tree.add_root(node);
        }
        Ok(())
    }
}

#[derive(Default)]
struct Tree {
    model: Model,
    roots: Vec<usize>,
    /// Where each grafted model's clips start. Its copies share them, and so move together.
    first_clips: HashMap<*const Model, usize>,
}

impl Tree {
    fn add_root(&mut self, node: Node) {
        self.roots.push(self.model.nodes.len());
        self.model.nodes.push(node);
    }

    fn add_surroundings(&mut self, scene: &Scene) {
        self.add_root(camera(scene.camera));
        scene.sun.into_iter().for_each(|it| self.add_root(sun(it)));
        scene.terrain.iter().for_each(|it| self.add_root(solid(&terrain_object(it))));
    }

    /// Copies a model in the materials of `parts`, which are its objects. Returns the nodes that need a parent.
    fn graft(&mut self, source: &Arc<Model>, parts: &[Object]) -> Vec<usize> {
        let (first, first_skin) = (self.model.nodes.len(), self.model.skins.len());
        let moved = |nodes: &[usize]| nodes.iter().map(|node| first + node).collect::<Vec<_>>();
        // Nodes that are not shown carry nothing, but may be joints.
        self.model.nodes.extend(source.nodes.iter().map(|it| Node {
            name: it.name.clone(),
            transform: it.transform,
            matrix: it.matrix,
            children: moved(&it.children),
            ..Node::default()
        }));
        let mut parts = parts.iter();
        for (index, it) in source.shown() {
            let own = parts.by_ref().take(it.primitives.len() * it.instances.len().max(1));
            let own: Vec<_> = own.collect();
            self.model.nodes[first + index] = Node {
                children: moved(&it.children),
                primitives: own.into_iter().step_by(it.instances.len().max(1)).map(primitive).collect(),
                skin: it.skin.map(|skin| first_skin + skin),
                // A scene has one sun, which is written on its own.
                light: it.light.clone().filter(|light| light.kind != LightKind::Directional),
                ..it.clone()
            };
        }
        self.model.skins.extend(source.skins.iter().map(|it| Skin { joints: moved(&it.joints), ..it.clone() }));
        let clips = &mut self.model.clips;
        let first_clip = *self.first_clips.entry(Arc::as_ptr(source)).or_insert_with(|| {
            clips.extend(source.clips.iter().map(|it| Clip { channels: Vec::new(), ..it.clone() }));
            clips.len() - source.clips.len()
        });
        for (clip, it) in clips[first_clip..].iter_mut().zip(&source.clips) {
            clip.channels.extend(it.channels.iter().map(|it| Channel { node: first + it.node, ..it.clone() }));
        }
        let mut is_root = vec![true; source.nodes.len()];
        source.nodes.iter().flat_map(|node| &node.children).for_each(|child| is_root[*child] = false);
        (0..is_root.len()).filter(|index| is_root[*index]).map(|index| first + index).collect()
    }

    fn finish(self) -> Model {
        Model { scenes: vec![ModelScene { name: String::new(), roots: self.roots }], ..self.model }
    }
}

fn primitive(object: &Object) -> Primitive {
    Primitive::new(object.mesh.clone(), object.material.clone())
}

fn solid(object: &Object) -> Node {
    let primitives = [Primitive::new(object.posed_mesh(), object.material.clone())].into();
    Node { name: object.mesh.name.clone(), matrix: Some(object.transform), primitives, ..Node::default() }
}

fn placed(given: &schema::Object) -> Node {
    let (scale, rotation, translation) = given.pose();
    let name = given.name.clone().or_else(|| Some(given.mesh.as_ref()?.rsplit(['/', '\\']).next()?.into()));
    Node { name: name.unwrap_or_default(), transform: Transform { translation, rotation, scale }, ..Node::default() }
}

fn camera(camera: Camera) -> Node {
    let [right, up, forward] = camera.axes();
    let matrix = Some(Affine3A::from_mat3_translation(Mat3::from_cols(right, up, -forward), camera.eye));
    let camera = Some(NodeCamera { name: "camera".into(), camera, aspect_ratio: None });
    Node { name: "camera".into(), matrix, camera, ..Node::default() }
}

fn sun(sun: Sun) -> Node {
    let light = NodeLight { name: "sun".into(), color: sun.color, ..NodeLight::new(LightKind::Directional, sun.lux) };
    shining(light, Vec3::ZERO, sun.direction)
}

fn light(name: &str, it: &Light) -> Node {
    let kind = it.cone.map_or(LightKind::Point, |cone| LightKind::Spot {
        inner_angle: cone.inner_angle,
        outer_angle: cone.outer_angle,
    });
    let light = NodeLight { name: name.into(), kind, color: it.color, intensity: it.candela, range: Some(it.range) };
    shining(light, it.position, it.cone.map_or(Vec3::NEG_Z, |cone| cone.direction))
}

fn shining(light: NodeLight, translation: Vec3, direction: Vec3) -> Node {
    let rotation = Quat::from_rotation_arc(Vec3::NEG_Z, direction.normalize_or(Vec3::NEG_Z));
    let transform = Transform { translation, rotation, scale: Vec3::ONE };
    Node { name: light.name.clone(), transform, light: Some(light), ..Node::default() }
}
