//! The `[[object.part]]` tables, which hide and move the nodes of a model.

use std::{collections::HashSet, sync::Arc};

use glam::{Affine3A, Quat, Vec3};
use toml::Spanned;

use super::{Reader, objects::pose_of, schema};
use crate::{
    formats::text::quoted,
    scene::{Channel, Model, Node, Property},
};

impl schema::Part {
    /// The scale, rotation and offset that it adds to the part's own.
    pub fn pose(&self) -> (Vec3, Quat, Vec3) {
        pose_of(self.scale, self.rotation, self.position)
    }
}

/// Numbers the names that repeat: "Cube", "Cube 2", "Cube 3". The first of each stays as it is.
pub fn distinct_names(mut names: Vec<String>) -> Vec<String> {
    let mut taken = HashSet::new();
    let repeats: Vec<_> = names.iter_mut().filter(|name| !taken.insert(name.to_string())).collect();
    let mut last_numbers = foldhash::HashMap::<String, u64>::default();
    for name in repeats {
        let stem = name.rsplit_once(' ').filter(|(_, end)| end.parse::<u32>().is_ok()).map_or(&**name, |it| it.0);
        let number = last_numbers.entry(stem.into()).or_insert(1);
        *name = loop {
            *number += 1;
            let numbered = format!("{stem} {number}");
            if taken.insert(numbered.clone()) {
                break numbered;
            }
        };
    }
    names
}

impl Reader<'_> {
    /// `source` as the object's part tables leave it.
    pub(super) fn arranged(&mut self, source: &Arc<Model>, object: &Spanned<schema::Object>) -> Arc<Model> {
        let known = self.library.in_parts.entry(Arc::as_ptr(source).addr());
        let mut model = known.or_insert_with(|| [source.clone(), Arc::new(in_parts(source))])[1].clone();
        for part in &object.get_ref().part {
            let name = part.name.as_deref().unwrap_or_default();
            match model.nodes.iter().position(|node| node.name == name) {
                Some(node) => arrange(Arc::make_mut(&mut model), node, part),
                None => {
                    let warning = self.error(object.span(), format!("the object has no part `{}`", quoted(name)));
                    self.library.files.warn(warning);
                }
            }
        }
        model
    }
}

/// Every node gets a name of its own, and every primitive a node with no children. What is drawn keeps its order.
fn in_parts(source: &Model) -> Model {
    let (mut model, mut uses) = (source.clone(), foldhash::HashMap::<_, u32>::default());
    source
        .nodes
        .iter()
        .flat_map(|node| node.primitives.iter())
        .for_each(|it| *uses.entry(&it.material.name).or_default() += 1);
    for (index, node) in source.nodes.iter().enumerate() {
        if node.primitives.len() + usize::from(!node.children.is_empty()) < 2 {
            continue;
        }
        let added = model.nodes.len()..model.nodes.len() + node.primitives.len();
        // A number would pass to another part when the model gains a node.
        let name = |material: &Option<Arc<str>>| match material {
            Some(name) if uses[material] > 1 && !node.name.is_empty() => format!("{} {name}", node.name),
            _ => String::new(),
        };
        model.nodes.extend(node.primitives.iter().map(|primitive| Node {
            name: name(&primitive.material.name),
            primitives: [primitive.clone()].into(),
            instances: node.instances.clone(),
            skin: node.skin,
            morph_weights: node.morph_weights.clone(),
            ..Node::default()
        }));
        let emptied = &mut model.nodes[index];
        (emptied.primitives, emptied.instances, emptied.skin, emptied.morph_weights) = Default::default();
        emptied.children.splice(..0, added.clone());
        for clip in model.clips.iter_mut().filter(|_| !node.morph_weights.is_empty()) {
            let is_morph = |it: &mut Channel| it.node == index && it.property == Property::MorphWeights;
            for channel in clip.channels.extract_if(.., is_morph).collect::<Vec<_>>() {
                clip.channels.extend(added.clone().map(|node| Channel { node, ..channel.clone() }));
            }
        }
    }
    let name = |node: &Node| match (node.name.as_str(), node.primitives.first()) {
        ("", Some(primitive)) => primitive.material.name.as_deref().unwrap_or("Mesh").into(),
        ("", None) => "Node".into(),
        (name, _) => name.into(),
    };
    let names = distinct_names(model.nodes.iter().map(name).collect());
    model.nodes.iter_mut().zip(names).for_each(|(node, name)| node.name = name);
    model
}

fn arrange(model: &mut Model, index: usize, part: &schema::Part) {
    let ((scale, rotation, offset), node) = (part.pose(), &mut model.nodes[index]);
    node.transform.translation += offset;
    node.transform.rotation = rotation * node.transform.rotation;
    node.transform.scale *= scale;
    if let Some(matrix) = &mut node.matrix {
        let linear = (Affine3A::from_quat(rotation) * *matrix * Affine3A::from_scale(scale)).matrix3;
        (matrix.matrix3, matrix.translation) = (linear, matrix.translation + glam::Vec3A::from(offset));
    }
    // The nodes stay, since they may be joints.
    let mut hidden = Vec::from_iter((part.hidden == Some(true)).then_some(index));
    while let Some(node) = hidden.pop().map(|index| &mut model.nodes[index]) {
        (node.primitives, node.light) = Default::default();
        hidden.extend(&node.children);
    }
}
