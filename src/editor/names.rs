//! What items are called. No two objects or lights are called the same, even where their file names them alike.

use std::sync::Arc;

use super::{Editor, Item};
use crate::formats::{Error, distinct_names, schema};

pub(super) fn kind_of_object(object: &schema::Object) -> String {
    let Some(mesh) = &object.mesh else { return object.shape.map_or("Cube".into(), |shape| format!("{shape:?}")) };
    let file = mesh.rsplit(['/', '\\']).next().unwrap_or(mesh);
    file.rsplit_once('.').map_or(file, |(stem, _)| stem).into()
}

pub(super) fn kind_of_light(light: &schema::Light) -> String {
    if light.is_spot() { "Spot light" } else { "Point light" }.into()
}

impl Editor {
    /// Of the objects, and then the lights.
    fn labels(&self) -> &[String] {
        self.derived.labels.get_or_init(|| {
            let file = &self.document().file;
            let objects =
                file.object.iter().map(|it| it.get_ref()).map(|it| it.name.clone().ok_or_else(|| kind_of_object(it)));
            let lights =
                file.light.iter().map(|it| it.get_ref()).map(|it| it.name.clone().ok_or_else(|| kind_of_light(it)));
            // A name that was given goes before one that stands in for none.
            let mut wanted: Vec<_> = objects.chain(lights).enumerate().collect();
            wanted.sort_by_key(|(_, name)| name.is_err());
            let (places, names): (Vec<_>, _) =
                wanted.into_iter().map(|(at, it)| (at, it.unwrap_or_else(|it| it))).unzip();
            let mut labels = vec![String::new(); places.len()];
            places.into_iter().zip(distinct_names(names)).for_each(|(at, name)| labels[at] = name);
            labels
        })
    }

    pub fn label(&self, item: Item) -> String {
        match item {
            Item::Object(index) => self.labels()[index].clone(),
            Item::Light(index) => self.labels()[self.built.parts.len() + index].clone(),
            Item::Part(object, node) => self.model_in(object).map(|it| it.nodes[node].name.clone()).unwrap_or_default(),
        }
    }

    /// With numbers wherever they are taken.
    pub(super) fn free_names(&self, wanted: impl IntoIterator<Item = String>) -> Vec<String> {
        distinct_names(self.labels().iter().cloned().chain(wanted).collect()).split_off(self.labels().len())
    }

    /// An empty name takes its own away. A model's parts keep theirs.
    pub fn rename(&mut self, item: Item, wanted: &str) -> Result<(), Error> {
        let others = self.items().filter(|other| *other != item).map(|other| self.label(other));
        let name = distinct_names(others.chain([wanted.trim().into()]).collect()).pop().filter(|it| !it.is_empty());
        self.edit(|file, _| match item {
            Item::Object(index) => Arc::make_mut(&mut file.object[index]).get_mut().name = name,
            Item::Light(index) => Arc::make_mut(&mut file.light[index]).get_mut().name = name,
            Item::Part(..) => {}
        })
    }
}
