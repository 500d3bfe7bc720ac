//! Follows actors from frame to frame.

use std::sync::Arc;

use foldhash::HashMap;
use glam::Affine3A;

use crate::{
    render::resources::cache::address,
    scene::{Object, Pose},
};

/// An actor is known by its mesh, whether it is translucent, and its place among those like it.
#[derive(Default)]
pub(super) struct Tracker {
    known: HashMap<(usize, bool), Vec<Past>>,
}

#[derive(Clone)]
pub(super) struct Past {
    pub transform: Affine3A,
    pub pose: Option<Arc<Pose>>,
}

impl Tracker {
    /// How each actor was in the last frame, if it is known to have been otherwise.
    pub fn follow(&mut self, actors: &[Object], is_cut: bool) -> Vec<Option<Past>> {
        let before = std::mem::take(&mut self.known);
        let key = |actor: &Object| (address(&actor.mesh), actor.material.is_translucent());
        let places = actors.iter().map(|actor| {
            let alike = self.known.entry(key(actor)).or_default();
            alike.push(Past { transform: actor.transform, pose: actor.pose.clone() });
            alike.len() - 1
        });
        let places: Vec<_> = places.collect();
        let past = |(actor, place): (&Object, usize)| {
            // When one of them comes or goes, nothing says which of the rest is which.
            let alike = before.get(&key(actor)).filter(|it| !is_cut && it.len() == self.known[&key(actor)].len())?;
            Some(&alike[place]).filter(|it| it.transform != actor.transform || it.pose != actor.pose).cloned()
        };
        actors.iter().zip(places).map(past).collect()
    }
}
