//! From clips to a pose, and from a pose to what is drawn.

use std::{mem, sync::Arc};

use glam::{Affine3A, Vec3};

use super::{Clip, Model, Node, Skin, Transform};
use crate::scene::{Camera, Light, Object, Pose, Sun};

/// The state of each of a model's nodes, in their order.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ModelPose {
    /// Relative to their parents.
    pub transforms: Vec<Transform>,
    /// Of their meshes' morph targets.
    pub morph_weights: Vec<Vec<f32>>,
}

impl ModelPose {
    /// Sets what `clip` animates to its value at `seconds`, and leaves the rest. So clips can be layered.
    pub fn apply(&mut self, clip: &Clip, seconds: f32) {
        for channel in &clip.channels {
            let node = self.transforms.get_mut(channel.node).zip(self.morph_weights.get_mut(channel.node));
            node.into_iter().for_each(|(transform, weights)| channel.apply(seconds, transform, weights));
        }
    }

    /// This at a `weight` of 0, and `other` at 1. Rotations take the shorter arc.
    #[must_use]
    #[doc(alias = "crossfade", alias = "mix")]
    pub fn blend(mut self, other: &Self, weight: f32) -> Self {
        for (it, other) in self.transforms.iter_mut().zip(&other.transforms) {
            it.translation = it.translation.lerp(other.translation, weight);
            it.rotation = it.rotation.slerp(other.rotation, weight).normalize();
            it.scale = it.scale.lerp(other.scale, weight);
        }
        for (weights, others) in self.morph_weights.iter_mut().zip(&other.morph_weights) {
            weights.iter_mut().zip(others).for_each(|(it, other)| *it += (other - *it) * weight);
        }
        self
    }
}

impl Model {
    /// As it stands when nothing is played.
    pub fn rest_pose(&self) -> ModelPose {
        ModelPose {
            transforms: self.nodes.iter().map(|node| node.transform).collect(),
            morph_weights: self.nodes.iter().map(|node| node.morph_weights.clone()).collect(),
        }
    }

    /// As it stands `seconds` into `clip`. It holds still beyond the clip's ends; see [`Clip::looped`].
    pub fn pose_at(&self, clip: &Clip, seconds: f32) -> ModelPose {
        let mut pose = self.rest_pose();
        pose.apply(clip, seconds);
        pose
    }

    /// For each node, from its coordinates to the model's.
    pub fn global_transforms(&self, pose: &ModelPose) -> Vec<Affine3A> {
        let mut is_root = vec![true; self.nodes.len()];
        let children = self.nodes.iter().flat_map(|node| &node.children).filter(|it| **it < self.nodes.len());
        children.for_each(|child| is_root[*child] = false);
        let mut globals = vec![Affine3A::IDENTITY; self.nodes.len()];
        for (index, parent) in self.walk((0..self.nodes.len()).filter(|index| is_root[*index])) {
            let node = &self.nodes[index];
            let local = node.matrix.unwrap_or_else(|| (*pose.transforms.get(index).unwrap_or(&node.transform)).into());
            globals[index] = parent.map_or(local, |parent| globals[parent] * local);
        }
        globals
    }

    /// What the shown scene draws: one object for each primitive of each instance, in the same order in every pose.
    pub fn objects(&self, pose: &ModelPose) -> Vec<Object> {
        let (globals, mut objects) = (self.global_transforms(pose), Vec::new());
        for (index, node) in self.shown().filter(|(_, node)| !node.primitives.is_empty()) {
            let weights = pose.morph_weights.get(index).unwrap_or(&node.morph_weights);
            let morphed = (!weights.is_empty()).then(|| Arc::new(Pose::new(Vec::new(), weights.clone())));
            let skinned = node.skin.and_then(|skin| self.skins.get(skin)).map(|skin| {
                let (transform, joints) = joint_matrices(skin, &globals);
                (transform, Arc::new(Pose::new(joints, weights.clone())))
            });
            let instances = if node.instances.is_empty() { &[Affine3A::IDENTITY][..] } else { &node.instances };
            for part in node.primitives.iter() {
                objects.extend(instances.iter().map(|instance| {
                    let (transform, pose) = match skinned.as_ref().filter(|_| !part.mesh.joints.is_empty()) {
                        Some((transform, pose)) => (*instance * *transform, Some(pose.clone())),
                        None => (globals[index] * *instance, morphed.clone()),
                    };
                    Object { pose, ..Object::new(part.mesh.clone(), part.material.clone(), transform) }
                }));
            }
        }
        objects
    }

    /// The shown scene's point and spot lights.
    pub fn lights(&self, pose: &ModelPose) -> Vec<Light> {
        let globals = self.global_transforms(pose);
        self.shown().filter_map(|(index, node)| node.light.as_ref()?.placed(globals[index])).collect()
    }

    /// The shown scene's directional lights.
    pub fn suns(&self, pose: &ModelPose) -> Vec<Sun> {
        let globals = self.global_transforms(pose);
        self.shown().filter_map(|(index, node)| node.light.as_ref()?.placed_as_sun(globals[index])).collect()
    }

    /// The shown scene's cameras, with their names.
    pub fn cameras(&self, pose: &ModelPose) -> Vec<(&str, Camera)> {
        let globals = self.global_transforms(pose);
        let carried = self.shown().filter_map(|(index, node)| Some((node.camera.as_ref()?, globals[index])));
        carried.map(|(camera, transform)| (camera.name.as_str(), camera.placed(transform))).collect()
    }

    /// The nodes of the shown scene with their indices, each before its children.
    pub fn shown(&self) -> impl Iterator<Item = (usize, &Node)> {
        let roots = self.scenes.get(self.scene).into_iter().flat_map(|scene| &scene.roots);
        self.walk(roots.copied()).map(|(index, _)| (index, &self.nodes[index]))
    }

    /// Each node once, depth first, with its parent. A hierarchy may be deeper than the call stack.
    fn walk(&self, roots: impl DoubleEndedIterator<Item = usize>) -> impl Iterator<Item = (usize, Option<usize>)> {
        let mut stack: Vec<_> = roots.rev().map(|root| (root, None)).collect();
        let mut is_new = vec![true; self.nodes.len()];
        std::iter::from_fn(move || {
            let (index, parent) =
                std::iter::from_fn(|| stack.pop()).find(|(index, _)| is_new.get_mut(*index).is_some_and(mem::take))?;
            stack.extend(self.nodes[index].children.iter().rev().map(|child| (*child, Some(index))));
            Some((index, parent))
        })
    }
}

/// An object's transform and its joint matrices. Winding goes by the transform, so a skeleton's mirroring moves there.
fn joint_matrices(skin: &Skin, globals: &[Affine3A]) -> (Affine3A, Vec<Affine3A>) {
    let matrix = |(joint, node): (usize, &usize)| {
        globals.get(*node).copied().unwrap_or_default()
            * skin.inverse_bind_matrices.get(joint).copied().unwrap_or_default()
    };
    let joints: Vec<_> = skin.joints.iter().enumerate().map(matrix).collect();
    if joints.iter().filter(|joint| joint.matrix3.determinant() < 0.0).count() * 2 <= joints.len() {
        return (Affine3A::IDENTITY, joints);
    }
    let mirror = Affine3A::from_scale(Vec3::new(-1.0, 1.0, 1.0));
    (mirror, joints.into_iter().map(|joint| mirror * joint).collect())
}
