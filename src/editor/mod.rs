//! Edits to a scene, with undo.
//!
//! What is edited is the scene file's own tables, and what is shown is built from them by the code that reads
//! any scene file. So what is saved is what was seen.

mod edits;
mod files;
mod gizmo;
mod navigation;
mod probe;
mod sight;
mod starting;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use edits::Motion;
pub use gizmo::{Gizmo, Grip, Handle, Tool};
use glam::Vec3;
pub use navigation::Navigator;
pub use sight::Sight;

use self::{files::Home, probe::Probe};
use crate::{
    formats::{Built, Document, Error, Library, schema},
    scene::{Bounds, Object, Scene},
};

const MAX_UNDO_STEPS: usize = 1000;

/// Something that can be selected, by its place in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Object(usize),
    Light(usize),
}

#[derive(Clone)]
struct Step {
    document: Arc<Document>,
    /// The last is the one that the gizmo and the numbers go by.
    selection: Vec<Item>,
}

/// A copy is cheap, so slow work can be done on one in another thread, and kept only if it succeeds.
#[derive(Clone)]
pub struct Editor {
    now: Step,
    past: Vec<Step>,
    undone: Vec<Step>,
    /// While this is set, edits join the last step.
    is_in_gesture: bool,
    /// As it was opened or last saved.
    saved: Arc<Document>,
    home: Option<Home>,
    library: Library,
    built: Built,
    probe: Probe,
}

impl Editor {
    fn of(document: Document, mut library: Library, home: Option<Home>) -> Result<Self, Error> {
        let (built, saved) = (library.build(&document)?, Arc::new(document));
        let (now, probe) = (Step { document: saved.clone(), selection: Vec::new() }, Probe::default());
        Ok(Self { now, past: Vec::new(), undone: Vec::new(), is_in_gesture: false, saved, home, library, built, probe })
    }

    pub fn document(&self) -> &Arc<Document> {
        &self.now.document
    }

    pub fn scene(&self) -> &Scene {
        &self.built.scene
    }

    pub fn is_modified(&self) -> bool {
        self.saved.file != self.now.document.file
    }

    /// Changes nothing if the result is no valid scene. Edits are one step of undo until [`Self::end_gesture`].
    pub fn edit(&mut self, change: impl FnOnce(&mut schema::File, &mut Vec<Item>)) -> Result<(), Error> {
        let (mut document, mut selection) = (Document::clone(&self.now.document), self.now.selection.clone());
        change(&mut document.file, &mut selection);
        if document.file == self.now.document.file {
            return Ok(());
        }
        self.built = self.library.build(&document)?;
        let before = std::mem::replace(&mut self.now, Step { document: Arc::new(document), selection });
        if !std::mem::replace(&mut self.is_in_gesture, true) {
            self.past.push(before);
            self.past.drain(..self.past.len().saturating_sub(MAX_UNDO_STEPS));
        }
        self.undone.clear();
        Ok(())
    }

    pub fn end_gesture(&mut self) {
        self.is_in_gesture = false;
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn undo(&mut self) -> Result<(), Error> {
        self.travel(|editor| (&mut editor.past, &mut editor.undone))
    }

    pub fn redo(&mut self) -> Result<(), Error> {
        self.travel(|editor| (&mut editor.undone, &mut editor.past))
    }

    fn travel(&mut self, from_and_to: fn(&mut Self) -> (&mut Vec<Step>, &mut Vec<Step>)) -> Result<(), Error> {
        let Some(step) = from_and_to(self).0.last().cloned() else { return Ok(()) };
        (self.built, self.is_in_gesture) = (self.library.build(&step.document)?, false);
        let left = std::mem::replace(&mut self.now, step);
        let (from, to) = from_and_to(self);
        from.pop();
        to.push(left);
        Ok(())
    }

    pub fn items(&self) -> impl Iterator<Item = Item> + use<> {
        let file = &self.now.document.file;
        (0..file.object.len()).map(Item::Object).chain((0..file.light.len()).map(Item::Light))
    }

    pub fn selection(&self) -> &[Item] {
        &self.now.selection
    }

    pub fn select(&mut self, items: impl IntoIterator<Item = Item>) {
        (self.now.selection, self.is_in_gesture) = (items.into_iter().collect(), false);
    }

    pub fn toggle(&mut self, item: Item) {
        let others = self.now.selection.iter().copied().filter(|other| *other != item);
        self.select(others.chain((!self.now.selection.contains(&item)).then_some(item)).collect::<Vec<_>>());
    }

    /// What is drawn for an item; a light has nothing.
    pub fn parts_of(&self, item: Item) -> &[Object] {
        match item {
            Item::Object(index) => &self.built.scene.scenery[self.built.parts[index].clone()],
            Item::Light(_) => &[],
        }
    }

    /// The corners of the box that fits an item and turns with it. Bit 0 of a corner's index is X, and so on.
    pub fn box_of(&self, item: Item) -> [Vec3; 8] {
        let parts = self.parts_of(item);
        let ends = parts.iter().filter_map(|part| self.probe.bounds(&part.mesh)).flat_map(|it| [it.min, it.max]);
        match (item, Bounds::around(ends)) {
            (Item::Light(index), _) => [self.built.scene.lights[index].position; 8],
            (_, bounds) => std::array::from_fn(|corner| {
                let is_high = glam::BVec3::new(corner & 1 != 0, corner & 2 != 0, corner & 4 != 0);
                bounds
                    .map_or(Vec3::ZERO, |it| parts[0].transform.transform_point3(Vec3::select(is_high, it.max, it.min)))
            }),
        }
    }

    pub fn bounds_of(&self, items: &[Item]) -> Option<Bounds> {
        Bounds::around(items.iter().flat_map(|item| self.box_of(*item)))
    }

    /// The selection; or else all the objects but the planes, which are floors that would dwarf the rest.
    pub fn subject(&self) -> Option<Bounds> {
        let (file, all) = (&self.now.document.file, self.items().collect::<Vec<_>>());
        let is_solid = |it: &Item| matches!(it, Item::Object(index) if file.object[*index].get_ref().shape != Some(schema::Shape::Plane));
        let terrain = self.scene().terrain.as_ref().map(|terrain| &terrain.ground).and_then(|ground| {
            let corners = [ground.corner(), ground.corner() + ground.width(), ground.center()];
            Bounds::around(corners.map(|at| Vec3::new(at.x, ground.height_at(at), at.y)))
        });
        let solids: Vec<_> = all.iter().copied().filter(is_solid).collect();
        self.bounds_of(self.selection())
            .or_else(|| self.bounds_of(&solids))
            .or(terrain)
            .or_else(|| self.bounds_of(&all))
    }

    /// The first thing that a ray meets: how far along it, and which object unless it is the terrain.
    pub fn cast(&self, from: Vec3, direction: Vec3) -> Option<(f32, Option<Item>)> {
        let (reach, part) = self.probe.cast(self.scene(), from, direction)?;
        Some((reach, part.map(|part| Item::Object(self.built.parts.partition_point(|parts| parts.end <= part)))))
    }

    /// Where a ball ends up that tries to move by `motion`, and slides along what it meets.
    pub fn slide(&self, from: Vec3, radius: f32, motion: Vec3) -> Vec3 {
        self.probe.slide(self.scene(), from, radius, motion)
    }
}
