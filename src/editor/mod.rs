//! Edits to a scene, with undo.
//!
//! What is edited is the scene file's own tables, and what is shown is built from them by the code that reads
//! any scene file. So what is saved is what was seen.

mod animator;
mod cast;
mod copies;
mod edits;
mod files;
mod filtering;
mod gizmo;
mod grid;
mod metering;
mod motion;
mod names;
mod navigation;
mod outlook;
pub mod panels;
mod placing;
mod playback;
mod probe;
mod sight;
mod space;
mod staging;
mod starting;
pub mod studio;
#[cfg(test)]
mod tests;
mod tree;
mod wireframe;

use std::sync::{Arc, Mutex, OnceLock};

pub use animator::{Animator, Placement};
pub use cast::Performer;
pub use files::Changes;
pub use filtering::set_filter;
pub use gizmo::{Gizmo, Grip, Handle, Tool};
pub use grid::Grid;
pub use metering::Metering;
pub use motion::Motion;
pub use navigation::{Navigator, Side};
pub use playback::Playback;
pub use sight::Sight;
pub use staging::Staging;
pub use tree::{Flag, edit_part};
pub use wireframe::Wireframe;

use self::{files::Home, probe::Probe, tree::Tree};
use crate::{
    formats::{Built, Document, Error, Library, schema},
    scene::{Bounds, Light, Scene},
};

const MAX_UNDO_STEPS: usize = 1000;

/// Something that can be selected, by its place in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Object(usize),
    Light(usize),
    /// An object, and a node of its model.
    Part(usize, usize),
}

impl Item {
    /// Itself, unless it is a part.
    pub fn whole(self) -> Self {
        self.object().map_or(self, Self::Object)
    }

    /// The object that it is, or is a part of.
    pub fn object(self) -> Option<usize> {
        match self {
            Self::Object(index) | Self::Part(index, _) => Some(index),
            Self::Light(_) => None,
        }
    }
}

/// What is worked out from a built scene when it is first wanted.
#[derive(Default)]
struct Derived {
    labels: OnceLock<Vec<String>>,
    extent: OnceLock<Option<Bounds>>,
    /// By the address of the model.
    trees: Mutex<foldhash::HashMap<usize, Arc<Tree>>>,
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
    derived: Arc<Derived>,
    probe: Probe,
}

impl Editor {
    fn of(document: Document, mut library: Library, home: Option<Home>) -> Result<Self, Error> {
        let (built, saved) = (library.build(&document)?, Arc::new(document));
        let now = Step { document: saved.clone(), selection: Vec::new() };
        let (past, undone, derived, probe) = Default::default();
        Ok(Self { now, past, undone, is_in_gesture: false, saved, home, library, built, derived, probe })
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
        self.advance(Step { document: Arc::new(document), selection })
    }

    /// Makes `step` the present, if it can be built, and returns the one before.
    fn enter(&mut self, step: Step) -> Result<Step, Error> {
        (self.built, self.derived) = (self.library.build(&step.document)?, Arc::default());
        let before = std::mem::replace(&mut self.now, step);
        // A file that was read again may have lost some.
        self.now.selection = self.selection().iter().copied().filter(|item| self.has(*item)).collect();
        self.probe.sweep();
        Ok(before)
    }

    fn advance(&mut self, step: Step) -> Result<(), Error> {
        let before = self.enter(step)?;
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

    /// Undoes the last step, and forgets it.
    pub fn call_off(&mut self) -> Result<(), Error> {
        self.undo().map(|()| drop(self.undone.pop()))
    }

    pub fn redo(&mut self) -> Result<(), Error> {
        self.travel(|editor| (&mut editor.undone, &mut editor.past))
    }

    fn travel(&mut self, from_and_to: fn(&mut Self) -> (&mut Vec<Step>, &mut Vec<Step>)) -> Result<(), Error> {
        let Some(step) = from_and_to(self).0.last().cloned() else { return Ok(()) };
        let left = self.enter(step)?;
        self.is_in_gesture = false;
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
        let mut seen = foldhash::HashSet::default();
        self.now.selection = items.into_iter().filter(|item| seen.insert(*item)).collect();
        self.is_in_gesture = false;
    }

    pub fn toggle(&mut self, item: Item) {
        let others = self.now.selection.iter().copied().filter(|other| *other != item);
        self.select(others.chain((!self.now.selection.contains(&item)).then_some(item)).collect::<Vec<_>>());
    }
}
