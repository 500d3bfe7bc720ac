//! Copy, paste and duplicate. What is copied is the text of a scene file, which any window or text editor can take.

use std::{collections::BTreeMap, sync::Arc};

use glam::Vec3;

use super::{
    Editor, Flag, Item, Motion,
    names::{kind_of_light, kind_of_object},
};
use crate::formats::{
    Document, Error,
    schema::{self, fresh},
};

impl Editor {
    /// The selection alone. Some parts of a model are that model with the others hidden.
    pub(super) fn excerpt(&self) -> Document {
        let (items, mut excerpt) = (self.outermost(), Document::new(self.document().path()));
        let others: Vec<_> = self.all_but(&items).into_iter().filter(|it| matches!(it, Item::Part(..))).collect();
        let file = self.with_flag(self.document().file.clone(), &others, Flag::Hidden, true);
        let mut names = BTreeMap::new();
        for item in items {
            let whole = item.whole();
            names.entry(whole).and_modify(|name| *name = self.label(whole)).or_insert_with(|| self.label(item));
        }
        for (item, name) in names {
            match item {
                Item::Light(index) => {
                    excerpt.file.light.push(Arc::new(fresh(file.light[index].get_ref().clone().with_name(name))))
                }
                Item::Object(index) | Item::Part(index, _) => {
                    excerpt.file.object.push(Arc::new(fresh(file.object[index].get_ref().clone().with_name(name))))
                }
            }
        }
        excerpt
    }

    pub fn copy(&self) -> Result<String, Error> {
        self.excerpt().to_portable_text()
    }

    /// Adds the objects and lights in `text` where they were, and returns how many there are.
    pub fn paste(&mut self, text: &str) -> Result<usize, Error> {
        let tables = self.document().parse_excerpt(text)?;
        self.insert(&tables, Vec3::ZERO).map(|()| tables.object.len() + tables.light.len())
    }

    /// The copies become the selection. They lie on their originals, or `beside` them.
    pub fn duplicate(&mut self, beside: bool) -> Result<(), Error> {
        let width = self.bounds_of(self.selection()).map_or(0.0, |bounds| bounds.max.x - bounds.min.x);
        let step = format!("{:.1e}", width * 1.2).parse().ok().filter(|step| *step > 0.0).unwrap_or(0.5);
        self.insert(&self.excerpt().file, if beside { Vec3::X * step } else { Vec3::ZERO })
    }

    /// Adds and selects copies of its objects and lights, each unlocked and with a name of its own.
    pub(super) fn insert(&mut self, tables: &schema::File, offset: Vec3) -> Result<(), Error> {
        let (objects, lights) =
            (tables.object.iter().map(|it| it.get_ref()), tables.light.iter().map(|it| it.get_ref()));
        let wanted = objects.clone().map(|it| it.name.clone().unwrap_or_else(|| kind_of_object(it)));
        let wanted = wanted.chain(lights.clone().map(|it| it.name.clone().unwrap_or_else(|| kind_of_light(it))));
        let mut names = self.free_names(wanted).into_iter();
        self.edit(|file, selection| {
            selection.clear();
            for object in objects {
                let mut object = object.clone().with_name(names.next()).with_locked(None);
                Motion::Move(offset).apply_to_object(&mut object);
                selection.push(Item::Object(file.object.len()));
                file.object.push(Arc::new(fresh(object)));
            }
            for light in lights {
                let mut light = light.clone().with_name(names.next()).with_locked(None);
                Motion::Move(offset).apply_to_light(&mut light);
                selection.push(Item::Light(file.light.len()));
                file.light.push(Arc::new(fresh(light)));
            }
        })
    }
}
