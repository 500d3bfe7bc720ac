//! The objects of a scene file whose models have clips.

use std::{ops::Range, sync::Arc};

use glam::Vec3;

use super::{Animator, Item, Placement};
use crate::{
    formats::{Built, Document, schema},
    scene::{Model, Scene},
};

pub(super) struct Member {
    pub item: Item,
    pub model: Arc<Model>,
    pub placement: Placement,
    /// In the scenery.
    pub parts: Range<usize>,
    pub first_light: usize,
}

/// A clip that loops on some of a scene's actors and lights.
pub struct Performer {
    pub animator: Animator,
    pub first_actor: usize,
    pub first_light: usize,
    pub seconds: f32,
}

impl Performer {
    /// Makes actors of the objects that have clips, each at the start of its first.
    pub fn cast(document: &Document, built: Built) -> (Scene, Vec<Self>) {
        let (members, mut scene) = (cast_of(document, &built), built.scene);
        let (mut performers, mut scenery, mut done) = (Vec::new(), Vec::new(), 0);
        for Member { model, placement, parts, first_light, .. } in members {
            let animator = Animator { model, clip: 0, placement };
            performers.push(Self { animator, first_actor: scene.actors.len(), first_light, seconds: 0.0 });
            scenery.extend_from_slice(&scene.scenery[std::mem::replace(&mut done, parts.end)..parts.start]);
            scene.actors.extend_from_slice(&scene.scenery[parts]);
        }
        if !performers.is_empty() {
            scene.scenery = scenery.into_iter().chain(scene.scenery[done..].iter().cloned()).collect();
        }
        performers.iter_mut().for_each(|performer| performer.advance(0.0, &mut scene));
        (scene, performers)
    }

    pub fn advance(&mut self, seconds: f64, scene: &mut Scene) {
        self.seconds = self.animator.clip().looped(f64::from(self.seconds) + seconds);
        self.animator.pose(self.seconds, &mut scene.actors[self.first_actor..], &mut scene.lights[self.first_light..]);
    }
}

pub(super) fn cast_of(document: &Document, built: &Built) -> Vec<Member> {
    // A scene's lights are the file's, and then each model's.
    let (mut cast, mut first_light) = (Vec::new(), document.file.light.len());
    for (index, object) in document.file.object.iter().map(|it| it.get_ref()).enumerate() {
        let Some(model) = built.models[index].clone().filter(|_| object.hidden != Some(true)) else { continue };
        let has_lights = model.nodes.iter().any(|node| node.light.is_some());
        let lights = if has_lights { model.lights(&model.rest_pose()).len() } else { 0 };
        if !model.clips.is_empty() {
            let (item, parts) = (Item::Object(index), built.parts[index].clone());
            cast.push(Member { item, model, placement: placement_of(object), parts, first_light });
        }
        first_light += lights;
    }
    cast
}

pub(super) fn placement_of(object: &schema::Object) -> Placement {
    Placement { pivot: object.pivot.map_or(Vec3::ZERO, Into::into), transform: object.placement() }
}
