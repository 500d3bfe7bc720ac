//! Edits to a scene, with undo.
//!
//! What is edited is the scene file's own tables, and what is shown is built from them by the code that reads
//! any scene file. So what is saved is what was seen.

mod animator;
mod cast;
mod edits;
mod files;
mod filtering;
mod gizmo;
mod metering;
mod motion;
mod navigation;
mod outlook;
pub mod panels;
mod playback;
mod probe;
mod sight;
mod space;
mod staging;
mod starting;
pub mod studio;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use animator::{Animator, Placement};
pub use cast::Performer;
pub use filtering::set_filter;
pub use gizmo::{Gizmo, Grip, Handle, Tool};
pub use metering::Metering;
pub use motion::Motion;
pub use navigation::Navigator;
pub use playback::Playback;
pub use sight::Sight;
pub use staging::Staging;

use self::{files::Home, probe::Probe};
use crate::{
    formats::{Built, Document, Error, Library, schema},
    scene::{Light, Object, Scene},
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

    /// The lights that are items. A model's own come after them in the scene.
    pub fn lights(&self) -> &[Light] {
        &self.built.scene.lights[..self.now.document.file.light.len()]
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
}
