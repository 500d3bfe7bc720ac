//! Follows every cell's state through the steps and collects the barriers that its changes need.

use std::collections::BTreeMap;

use ash::vk::{self, AccessFlags2 as Flags, ImageLayout, PipelineStageFlags2 as Stages};

use super::{Barrier, MemoryPlan, Step};
use crate::{
    gpu::AcquiredImage,
    graph::{
        access::{Need, Scope, State},
        shape::{Contents, Origin, Shape},
    },
};

/// What is done to each cell, by resource and then cell, so that neighbours come together.
type Needs = BTreeMap<(usize, usize), Need>;

/// Fills in each step's barriers; returns the closing barriers and the final states.
pub(super) fn insert(shape: &Shape, steps: &mut [Step], memory: &MemoryPlan) -> (Vec<Barrier>, Vec<Vec<State>>) {
    // A transient begins by waiting for the last uses of its memory. Those do not depend on how anything
    // began, since a transient's first use is a write, so a dry run finds them.
    let mut dry_run = Tracker::new(shape);
    steps.iter().for_each(|step| drop(dry_run.advance(needs_of(shape, step))));

    let mut tracker = Tracker::new(shape);
    for placement in &memory.placements {
        let mut busy = Scope::default();
        let mut is_aliased = false;
        for earlier in memory.predecessors(placement) {
            let outstanding =
                dry_run.states[earlier].iter().fold(Scope::default(), |all, cell| all | cell.outstanding());
            is_aliased |= earlier != placement.resource && !outstanding.access.is_empty();
            busy = busy | outstanding;
        }
        tracker.states[placement.resource].fill(State::undefined_after(busy));
        tracker.inherits_writes[placement.resource].fill(is_aliased);
    }
    for step in steps {
        step.barriers = tracker.advance(needs_of(shape, step));
    }
    (tracker.advance(closing_needs(shape)), tracker.states)
}

fn needs_of(shape: &Shape, step: &Step) -> Needs {
    let mut needs = Needs::new();
    for (used, operations) in shape.passes[step.pass].uses.iter().zip(&step.operations) {
        let resource = &shape.resources[used.resource];
        if resource.origin == Origin::Constant {
            continue;
        }
        let scope = used.access.scope(operations.load == vk::AttachmentLoadOp::LOAD);
        let (layout, discards) = (used.access.layout(&resource.kind), used.contents == Contents::Discarded);
        for cell in shape.cells(used) {
            needs
                .entry((used.resource, cell))
                .or_insert(Need { scopes: Vec::new(), layout, discards })
                .scopes
                .push(scope);
        }
    }
    needs
}

fn closing_needs(shape: &Shape) -> Needs {
    let need = |stages, access, layout| Need { scopes: vec![Scope { stages, access }], layout, discards: false };
    let needs = shape.resources.iter().enumerate().filter_map(|(index, resource)| match resource.origin {
        Origin::Readback => Some(((index, 0), need(Stages::HOST, Flags::HOST_READ, ImageLayout::UNDEFINED))),
        // The semaphore that presentation waits on does the rest.
        Origin::Swapchain => {
            Some(((index, 0), need(AcquiredImage::READY_STAGE, Flags::NONE, ImageLayout::PRESENT_SRC_KHR)))
        }
        _ => None,
    });
    needs.collect()
}

struct Tracker<'a> {
    shape: &'a Shape,
    states: Vec<Vec<State>>,
    /// Cells not used yet whose memory another resource has unflushed writes in.
    inherits_writes: Vec<Vec<bool>>,
}

impl<'a> Tracker<'a> {
    fn new(shape: &'a Shape) -> Self {
        let initial = shape.resources.iter().map(|resource| match &resource.origin {
            Origin::Kept(states) => states.clone(),
            Origin::Swapchain => {
                vec![State::undefined_after(Scope { stages: AcquiredImage::READY_STAGE, access: Flags::NONE })]
            }
            _ => vec![State::default(); resource.kind.cell_count()],
        });
        Self { shape, states: initial.collect(), inherits_writes: shape.per_cell(|_| false) }
    }

    fn advance(&mut self, needs: Needs) -> Vec<Barrier> {
        let barriers = needs.into_iter().filter_map(|((resource, cell), need)| {
            let is_aliasing = std::mem::take(&mut self.inherits_writes[resource][cell]);
            let transition = self.states[resource][cell].advance(need)?;
            Some(Barrier { resource, part: self.shape.resources[resource].kind.part_of(cell), transition, is_aliasing })
        });
        coalesce(barriers.collect())
    }
}

/// Joins equal barriers on neighbouring layers, and then on neighbouring mip levels.
fn coalesce(mut barriers: Vec<Barrier>) -> Vec<Barrier> {
    let alike = |a: &Barrier, b: &Barrier| {
        (a.resource, a.transition, a.is_aliasing) == (b.resource, b.transition, b.is_aliasing)
    };
    barriers.dedup_by(|next, run| {
        let joins =
            alike(next, run) && next.part.mips == run.part.mips && next.part.layers.start == run.part.layers.end;
        if joins {
            run.part.layers.end = next.part.layers.end;
        }
        joins
    });
    barriers.dedup_by(|next, run| {
        let joins =
            alike(next, run) && next.part.layers == run.part.layers && next.part.mips.start == run.part.mips.end;
        if joins {
            run.part.mips.end = next.part.mips.end;
        }
        joins
    });
    barriers
}
