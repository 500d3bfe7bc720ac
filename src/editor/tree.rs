//! The parts of a model, as a tree of items, and the flags that an item hands down to its parts.

use std::{ops::Range, sync::Arc};

use glam::Affine3A;

use super::{Editor, Item};
use crate::{
    formats::{Error, schema},
    scene::{Model, Object},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flag {
    /// Neither drawn nor exported.
    Hidden,
    /// Not picked in the picture, moved, painted or deleted.
    Locked,
}

/// Each list is by node.
pub(super) struct Tree {
    /// The nodes that hang from the object itself. A lone root stands for the whole model, and is left out.
    top: Vec<usize>,
    parents: Vec<Option<usize>>,
    /// What each draws with its descendants, among all that the model draws.
    drawn: Vec<Range<usize>>,
    /// From each to the model's coordinates.
    pub globals: Vec<Affine3A>,
}

impl Tree {
    fn of(model: &Model) -> Self {
        let (mut parents, mut drawn) = (vec![None; model.nodes.len()], vec![0..0; model.nodes.len()]);
        let (shown, mut count) = (model.shown().collect::<Vec<_>>(), 0);
        for &(index, node) in &shown {
            node.children.iter().for_each(|child| parents[*child] = Some(index));
            drawn[index] = count..count + node.primitives.len() * node.instances.len().max(1);
            count = drawn[index].end;
        }
        for &(index, node) in shown.iter().rev() {
            drawn[index].end = node.children.last().map_or(drawn[index].end, |last| drawn[*last].end);
        }
        let top = match model.scenes.get(model.scene).map_or(&[][..], |scene| &scene.roots) {
            [only] => model.nodes[*only].children.clone(),
            roots => roots.to_vec(),
        };
        Self { top, parents, drawn, globals: model.global_transforms(&model.rest_pose()) }
    }

    pub fn parent_node(&self, node: usize) -> Option<usize> {
        self.parents[node]
    }
}

impl Editor {
    pub(super) fn model_in(&self, object: usize) -> Option<&Arc<Model>> {
        self.built.models.get(object)?.as_ref()
    }

    pub(super) fn tree_of(&self, object: usize) -> Option<Arc<Tree>> {
        let (model, mut trees) = (self.model_in(object)?, self.derived.trees.lock().ok()?);
        Some(trees.entry(Arc::as_ptr(model).addr()).or_insert_with(|| Arc::new(Tree::of(model))).clone())
    }

    pub fn has(&self, item: Item) -> bool {
        match item {
            Item::Object(index) => index < self.built.parts.len(),
            Item::Light(index) => index < self.document().file.light.len(),
            Item::Part(object, node) => self.model_in(object).is_some_and(|model| node < model.nodes.len()),
        }
    }

    pub fn children(&self, item: Item) -> Vec<Item> {
        let (object, nodes) = match item {
            Item::Light(_) => return Vec::new(),
            Item::Object(object) => (object, self.tree_of(object).map(|tree| tree.top.clone())),
            Item::Part(object, node) => (object, self.model_in(object).map(|it| it.nodes[node].children.clone())),
        };
        nodes.into_iter().flatten().map(|node| Item::Part(object, node)).collect()
    }

    /// The item, and then all that it is a part of.
    pub fn lineage(&self, item: Item) -> impl Iterator<Item = Item> + use<> {
        let tree = if let Item::Part(object, _) = item { self.tree_of(object) } else { None };
        std::iter::successors(Some(item), move |item| {
            let (Item::Part(object, node), Some(tree)) = (*item, &tree) else { return None };
            let is_lone_root = |parent: usize| tree.top.first().is_some_and(|top| tree.parents[*top] == Some(parent));
            let parent = tree.parents[node].filter(|parent| !is_lone_root(*parent));
            Some(parent.map_or(Item::Object(object), |parent| Item::Part(object, parent)))
        })
    }

    /// What is drawn for an item; a light has nothing.
    pub fn parts_of(&self, item: Item) -> &[Object] {
        let Some(object) = item.object() else { return &[] };
        let all = &self.built.scene.scenery[self.built.parts[object].clone()];
        let Item::Part(_, node) = item else { return all };
        self.tree_of(object).and_then(|tree| all.get(tree.drawn[node].clone())).unwrap_or_default()
    }

    /// The smallest item that draws this of the scenery. The floor has none.
    pub(super) fn owner_of(&self, drawn: usize) -> Option<Item> {
        let object = self.built.parts.partition_point(|parts| parts.end <= drawn);
        let within = drawn - self.built.parts.get(object)?.start;
        let (Some(tree), Some(model)) = (self.tree_of(object), self.model_in(object)) else {
            return Some(Item::Object(object));
        };
        let among = |nodes: &[usize]| nodes.get(nodes.partition_point(|it| tree.drawn[*it].end <= within)).copied();
        let leaf = std::iter::successors(among(&tree.top), |node| among(&model.nodes[*node].children)).last();
        Some(leaf.map_or(Item::Object(object), |node| Item::Part(object, node)))
    }

    /// The selection, less the parts of what is itself selected.
    pub fn outermost(&self) -> Vec<Item> {
        let all: foldhash::HashSet<_> = self.selection().iter().copied().collect();
        let is_outermost = |item: &Item| !self.lineage(*item).skip(1).any(|it| all.contains(&it));
        self.selection().iter().copied().filter(is_outermost).collect()
    }

    /// Those of them that are not locked.
    pub fn changeable(&self) -> Vec<Item> {
        self.outermost().into_iter().filter(|item| !self.is(*item, Flag::Locked)).collect()
    }

    /// What the file does to a part.
    pub fn part_table(&self, object: usize, node: usize) -> Option<&schema::Part> {
        let name = &self.model_in(object)?.nodes[node].name;
        self.document().file.object[object].get_ref().part.iter().rfind(|part| part.name.as_ref() == Some(name))
    }

    /// Whether the item itself has the flag.
    pub fn is_flagged(&self, item: Item, flag: Flag) -> bool {
        let file = &self.document().file;
        let keys = match item {
            Item::Object(index) => Some(file.object[index].get_ref()).map(|it| [it.hidden, it.locked]),
            Item::Light(index) => Some(file.light[index].get_ref()).map(|it| [it.hidden, it.locked]),
            Item::Part(object, node) => self.part_table(object, node).map(|it| [it.hidden, it.locked]),
        };
        keys.is_some_and(|keys| keys[flag as usize] == Some(true))
    }

    /// Whether it has the flag, or is a part of something that has.
    pub fn is(&self, item: Item, flag: Flag) -> bool {
        self.lineage(item).any(|item| self.is_flagged(item, flag))
    }

    pub fn set_flag(&mut self, items: &[Item], flag: Flag, is_set: bool) -> Result<(), Error> {
        let flagged = self.with_flag(self.document().file.clone(), items, flag, is_set);
        self.edit(|file, _| *file = flagged)
    }

    pub(super) fn with_flag(&self, mut file: schema::File, items: &[Item], flag: Flag, is_set: bool) -> schema::File {
        let set = |keys: [&mut Option<bool>; 2]| *keys[flag as usize] = is_set.then_some(true);
        for &item in items {
            match item {
                Item::Object(index) => {
                    let object = Arc::make_mut(&mut file.object[index]).get_mut();
                    set([&mut object.hidden, &mut object.locked]);
                }
                Item::Light(index) => {
                    let light = Arc::make_mut(&mut file.light[index]).get_mut();
                    set([&mut light.hidden, &mut light.locked]);
                }
                Item::Part(object, _) => {
                    edit_part(&mut file, object, &self.label(item), |it| set([&mut it.hidden, &mut it.locked]))
                }
            }
        }
        file
    }

    /// All that would have to be hidden for `items` alone to be seen. Lights stay, to see them by.
    pub fn all_but(&self, items: &[Item]) -> Vec<Item> {
        let kept: foldhash::HashSet<_> = items.iter().flat_map(|item| self.lineage(*item)).collect();
        let holders: std::collections::BTreeSet<_> = items.iter().flat_map(|it| self.lineage(*it).skip(1)).collect();
        let objects = self.items().filter(|item| item.object().is_some());
        objects.chain(holders.into_iter().flat_map(|it| self.children(it))).filter(|it| !kept.contains(it)).collect()
    }

    pub fn reveal_all(&mut self) -> Result<(), Error> {
        self.edit(|file, _| {
            for light in file.light.iter_mut().filter(|it| it.get_ref().hidden.is_some()) {
                Arc::make_mut(light).get_mut().hidden = None;
            }
            for object in
                file.object.iter_mut().filter(|it| it.get_ref().hidden.is_some() || !it.get_ref().part.is_empty())
            {
                let object = Arc::make_mut(object).get_mut();
                object.hidden = None;
                object.part.iter_mut().for_each(|part| part.hidden = None);
                object.part.retain(says_something);
            }
        })
    }
}

/// A part has a table only while there is something to say of it.
pub fn edit_part(file: &mut schema::File, object: usize, name: &str, change: impl FnOnce(&mut schema::Part)) {
    let parts = &mut Arc::make_mut(&mut file.object[object]).get_mut().part;
    let at = parts.iter().rposition(|part| part.name.as_deref() == Some(name)).unwrap_or_else(|| {
        parts.push(schema::Part::default().with_name(Some(name.into())));
        parts.len() - 1
    });
    change(&mut parts[at]);
    if !says_something(&parts[at]) {
        parts.remove(at);
    }
}

fn says_something(part: &schema::Part) -> bool {
    part.clone().with_name(None) != schema::Part::default()
}
