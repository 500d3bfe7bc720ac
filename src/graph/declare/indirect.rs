//! Draws and dispatches whose arguments an earlier pass has written.

use super::{Buffer, Compute, Graphics, Groups, Pass, Work};
use crate::{
    graph::{access::Access, shape::Contents},
    shader_struct,
};

shader_struct! {
    /// The arguments of one indexed draw. Nothing checks them, so they must keep within the geometry and the instances.
    #[derive(Debug, Default, PartialEq)]
    #[doc(alias = "VkDrawIndexedIndirectCommand")]
    pub struct DrawCommand {
        /// How many indices to draw.
        pub index_count: u32,
        /// How many instances to draw. Zero skips the draw.
        pub instance_count: u32,
        /// The first of those indices.
        pub first_index: u32,
        /// Added to each index.
        pub vertex_offset: i32,
        /// The first of those instances.
        pub first_instance: u32,
    }
}

shader_struct! {
    /// The workgroups of a dispatch along each axis. Every device takes 65,535.
    #[derive(Debug, Default, PartialEq)]
    #[doc(alias = "VkDispatchIndirectCommand")]
    pub struct DispatchCommand {
        /// Along the first axis.
        pub x: u32,
        /// Along the second.
        pub y: u32,
        /// Along the third.
        pub z: u32,
    }
}

impl Pass<'_, Compute> {
    /// Runs as many workgroups as the first command in `buffer` says.
    pub fn dispatch_indirect(mut self, buffer: &Buffer<DispatchCommand>) {
        self.check_complete();
        let used = self.graph.add_use(&mut self.shape, &buffer.into(), Access::Indirect, Contents::Needed);
        let groups = used.map_or(Groups::Given([0; 3]), Groups::InBuffer);
        self.graph.add_pass(self.shape, Work::Dispatch { shading: self.shading, groups });
    }
}

impl Pass<'_, Graphics> {
    /// Supplies the commands of the draws that are [`Draw::indirect`](super::Draw::indirect).
    pub fn commands(mut self, buffer: &Buffer<DrawCommand>) -> Self {
        let used = self.graph.add_use(&mut self.shape, &buffer.into(), Access::Indirect, Contents::Needed);
        self.kind.commands = used.zip(Some(buffer.len()));
        self
    }

    /// Supplies the numbers that [`Indirect::count`](super::Indirect::count) picks from.
    pub fn counts(mut self, buffer: &Buffer<u32>) -> Self {
        let used = self.graph.add_use(&mut self.shape, &buffer.into(), Access::Indirect, Contents::Needed);
        self.kind.counts = used.zip(Some(buffer.len()));
        self
    }

    pub(super) fn check_indirect_draws(&mut self) {
        let [commands, counts] = [self.kind.commands, self.kind.counts].map(|it| it.map_or(0, |(_, len)| len));
        let problem = self.kind.draws.iter().find_map(|draw| match draw.indirect.as_ref()? {
            _ if draw.geometry.is_none() => Some("is indirect, but has no geometry"),
            it if u64::from(it.commands.end) > commands => Some("reaches past the last of the pass's commands"),
            it if it.count.is_some_and(|at| u64::from(at) >= counts) => {
                Some("reaches past the last of the pass's counts")
            }
            _ => None,
        });
        if let Some(problem) = problem {
            self.misuse("a draw", problem);
        }
    }
}
