//! The `o` and `g` statements, as a node for each.

use std::collections::BTreeSet;

use super::tidy::{Run, Tidy, by_number};
use crate::scene::{Node, Primitive};

/// Each costs a draw, and some exporters make a group of every face.
const MOST: usize = 2000;

pub(super) struct Objects<'a> {
    /// Which of a run's names counts.
    kind: usize,
    names: Vec<&'a str>,
}

impl<'a> Objects<'a> {
    /// By `o`, or where that does not divide the faces, by `g`. None if neither does.
    pub fn of(tidy: &'a Tidy) -> Option<Self> {
        let divides = |kind: &usize| {
            (2..=MOST).contains(&BTreeSet::from_iter(tidy.runs.iter().map(|run| run.names[*kind])).len())
        };
        (0..2).find(divides).map(|kind| Self { kind, names: by_number(&tidy.names[kind]) })
    }

    pub fn number_of(&self, run: &Run) -> u32 {
        run.names[self.kind] as u32
    }

    /// A root and its children, from parts that are in the order of their objects' numbers.
    pub fn nodes(&self, parts: &[(u32, Primitive)]) -> Vec<Node> {
        let node = |parts: &[(u32, Primitive)]| Node {
            name: self.names[parts[0].0 as usize].into(),
            primitives: parts.iter().map(|(_, part)| part.clone()).collect(),
            ..Node::default()
        };
        let mut nodes: Vec<_> = parts.chunk_by(|one, next| one.0 == next.0).map(node).collect();
        nodes.insert(0, Node { children: (1..=nodes.len()).collect(), ..Node::default() });
        nodes
    }
}
