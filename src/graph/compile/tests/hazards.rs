//! Replays plans on a model of Vulkan's synchronization rules that shares no logic with the compiler.
//!
//! The compiler tracks one state per cell. This remembers every access ever made, follows each through
//! the barriers after it, and compares all pairs that touch the same memory. It also tracks what each cell
//! holds, so that a wrongly culled pass, a dropped store or clobbered memory shows as a wrong result.

use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hash, Hasher},
};

use ash::vk::{AccessFlags2 as Flags, AttachmentLoadOp, AttachmentStoreOp, ImageLayout, PipelineStageFlags2 as Stages};

use super::*;

/// Resource, mip and layer.
type Cell = (usize, u32, u32);

fn cells(resource: usize, part: &Subresources) -> Vec<Cell> {
    part.mips.clone().flat_map(|mip| part.layers.clone().map(move |layer| (resource, mip, layer))).collect()
}

/// The stages, read flags, write flags and acceptable layouts of an access, from the specification's tables.
fn describe(access: Access, load: AttachmentLoadOp) -> (Stages, Flags, Flags, Vec<ImageLayout>) {
    use ImageLayout as L;
    let none = Flags::NONE;
    let tests = Stages::EARLY_FRAGMENT_TESTS | Stages::LATE_FRAGMENT_TESTS;
    match access {
        Access::Sampled(stages) => (
            stages,
            Flags::SHADER_SAMPLED_READ,
            none,
            vec![L::SHADER_READ_ONLY_OPTIMAL, L::DEPTH_STENCIL_READ_ONLY_OPTIMAL],
        ),
        Access::Uniform(stages) => (stages, Flags::UNIFORM_READ, none, vec![]),
        Access::Storage { stages, reads, writes } => (
            stages,
            if reads { Flags::SHADER_STORAGE_READ } else { none },
            if writes { Flags::SHADER_STORAGE_WRITE } else { none },
            vec![L::GENERAL],
        ),
        Access::Vertices => (Stages::VERTEX_ATTRIBUTE_INPUT, Flags::VERTEX_ATTRIBUTE_READ, none, vec![]),
        Access::Indirect => (Stages::DRAW_INDIRECT, Flags::INDIRECT_COMMAND_READ, none, vec![]),
        Access::Color => (
            Stages::COLOR_ATTACHMENT_OUTPUT,
            if load == AttachmentLoadOp::LOAD { Flags::COLOR_ATTACHMENT_READ } else { none },
            Flags::COLOR_ATTACHMENT_WRITE,
            vec![L::COLOR_ATTACHMENT_OPTIMAL],
        ),
        Access::DepthWrite => (
            tests,
            Flags::DEPTH_STENCIL_ATTACHMENT_READ,
            Flags::DEPTH_STENCIL_ATTACHMENT_WRITE,
            vec![L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL],
        ),
        Access::DepthTest => {
            (tests, Flags::DEPTH_STENCIL_ATTACHMENT_READ, none, vec![L::DEPTH_STENCIL_READ_ONLY_OPTIMAL])
        }
        Access::CopySource => (Stages::COPY, Flags::TRANSFER_READ, none, vec![L::TRANSFER_SRC_OPTIMAL]),
        Access::CopyTarget => (Stages::COPY, none, Flags::TRANSFER_WRITE, vec![L::TRANSFER_DST_OPTIMAL]),
        Access::Clear => (Stages::CLEAR, none, Flags::TRANSFER_WRITE, vec![L::TRANSFER_DST_OPTIMAL]),
    }
}

fn each_stage(stages: Stages) -> impl Iterator<Item = Stages> {
    (0..64).map(|bit| Stages::from_raw(1 << bit)).filter(move |stage| stages.contains(*stage))
}

/// One past access by one stage, or a layout transition.
#[derive(Debug)]
struct Event {
    cell: Cell,
    /// The stage that made it; none for a transition.
    stage: Stages,
    is_write: bool,
    written: Flags,
    /// Later work in these stages starts after it.
    precedes: Stages,
    /// Later work in these stages starts after its write is available.
    available_before: Stages,
    visible: Vec<(Cell, Scope)>,
}

impl Event {
    fn is_ordered_before(&self, barrier: &Barrier) -> bool {
        barrier.transition.before.stages.intersects(self.stage | self.precedes)
    }

    fn is_available_at(&self, barrier: &Barrier) -> bool {
        let before = barrier.transition.before;
        let reaches_it = barrier.is_aliasing || cells(barrier.resource, &barrier.part).contains(&self.cell);
        let flushes_it =
            !self.written.is_empty() && before.stages.contains(self.stage) && before.access.contains(self.written);
        reaches_it && flushes_it || before.stages.intersects(self.available_before)
    }
}

/// What a cell holds: a digest of the passes that made it. Absent means garbage.
type Holdings = HashMap<Cell, u64>;

fn digest(of: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    of.hash(&mut hasher);
    hasher.finish()
}

fn run_pass(pass: &PassShape, holdings: &mut Holdings) {
    let needed = pass.uses.iter().filter(|used| used.contents == Contents::Needed);
    let inputs: Vec<_> =
        needed.flat_map(|used| cells(used.resource, &used.part)).map(|cell| holdings.get(&cell).copied()).collect();
    for used in pass.uses.iter().filter(|used| !describe(used.access, AttachmentLoadOp::LOAD).2.is_empty()) {
        for cell in cells(used.resource, &used.part) {
            let underneath = holdings.get(&cell).copied().filter(|_| used.contents != Contents::Discarded);
            holdings.insert(cell, digest((&pass.name, &inputs, underneath)));
        }
    }
}

#[derive(Default)]
pub(super) struct Checker {
    events: Vec<Event>,
    layouts: HashMap<Cell, ImageLayout>,
    holdings: Holdings,
    /// The same frames with no pass culled and no memory shared.
    reference: Holdings,
}

impl Checker {
    /// Replays one more frame. Frames are not assumed to wait for each other.
    pub fn replay(&mut self, shape: &Shape, plan: &Plan) -> Result<(), String> {
        let outlives_frames = |cell: &Cell| matches!(shape.resources[cell.0].origin, Origin::Kept(_));
        // The CPU waits for a readback before its memory is used again.
        self.events.retain(|event| shape.resources[event.cell.0].origin != Origin::Readback);
        self.holdings.retain(|cell, _| outlives_frames(cell));
        self.reference.retain(|cell, _| outlives_frames(cell));
        shape.passes.iter().for_each(|pass| run_pass(pass, &mut self.reference));

        for step in &plan.steps {
            let pass = &shape.passes[step.pass];
            self.barriers(plan, &step.barriers)
                .and_then(|()| self.pass(shape, plan, step))
                .map_err(|it| format!("{}: {it}", pass.name))?;
        }
        self.barriers(plan, &plan.closing_barriers)?;
        for (index, resource) in shape.resources.iter().enumerate() {
            if resource.origin == Origin::Readback {
                self.access(plan, (index, 0, 0), Stages::HOST, Flags::HOST_READ, false)?;
            }
            let is_wrong = |cell: &Cell| self.holdings.get(cell) != self.reference.get(cell);
            if resource.origin != Origin::Transient && cells(index, &resource.kind.whole()).iter().any(is_wrong) {
                return Err(format!("{} ends with the wrong contents", resource.name));
            }
        }
        Ok(())
    }

    fn barriers(&mut self, plan: &Plan, batch: &[Barrier]) -> Result<(), String> {
        let mut transitions = Vec::new();
        for barrier in batch.iter().filter(|it| it.transition.old_layout != it.transition.new_layout) {
            let Transition { after, old_layout, new_layout, .. } = barrier.transition;
            for cell in cells(barrier.resource, &barrier.part) {
                let races = |event: &&Event| {
                    !event.is_ordered_before(barrier) || event.is_write && !event.is_available_at(barrier)
                };
                if let Some(event) = self.events.iter().filter(|event| share_memory(plan, event.cell, cell)).find(races)
                {
                    return Err(format!("the transition of {cell:?} races with {event:?}"));
                }
                let actual = self.layouts.insert(cell, new_layout);
                if old_layout == ImageLayout::UNDEFINED {
                    self.holdings.remove(&cell);
                } else if actual != Some(old_layout) {
                    return Err(format!("{cell:?} is in {actual:?}, not {old_layout:?}"));
                }
                let (stage, written, visible) = (Stages::NONE, Flags::NONE, vec![(cell, after)]);
                transitions.push(Event {
                    cell,
                    stage,
                    is_write: true,
                    written,
                    precedes: after.stages,
                    available_before: after.stages,
                    visible,
                });
            }
        }
        // Barriers of one batch do not chain with each other, so all are judged before any takes effect.
        for event in &mut self.events {
            let ordered: Vec<_> = batch.iter().filter(|it| event.is_ordered_before(it)).collect();
            let available: Vec<_> = batch.iter().filter(|it| event.is_available_at(it)).collect();
            ordered.iter().for_each(|barrier| event.precedes |= barrier.transition.after.stages);
            for barrier in available {
                event.available_before |= barrier.transition.after.stages;
                event.visible.extend(
                    cells(barrier.resource, &barrier.part).into_iter().map(|cell| (cell, barrier.transition.after)),
                );
            }
        }
        transitions.into_iter().for_each(|event| self.record(plan, event));
        Ok(())
    }

    fn pass(&mut self, shape: &Shape, plan: &Plan, step: &Step) -> Result<(), String> {
        let pass = &shape.passes[step.pass];
        let (mut events, mut dropped) = (Vec::new(), Vec::new());
        for (used, operations) in pass.uses.iter().zip(&step.operations) {
            let (stages, read, written, layouts) = describe(used.access, operations.load);
            let is_attachment = matches!(used.access, Access::Color | Access::DepthWrite | Access::DepthTest);
            let is_image = matches!(shape.resources[used.resource].kind, Kind::Image(_));
            for cell in cells(used.resource, &used.part) {
                if is_image && !self.layouts.get(&cell).is_some_and(|layout| layouts.contains(layout)) {
                    return Err(format!("{cell:?} is in {:?} for {:?}", self.layouts.get(&cell), used.access));
                }
                if is_attachment && operations.load != AttachmentLoadOp::LOAD {
                    self.holdings.remove(&cell);
                }
                dropped.extend((is_attachment && operations.store == AttachmentStoreOp::DONT_CARE).then_some(cell));
                for stage in each_stage(stages) {
                    let is_write = !written.is_empty();
                    self.access(plan, cell, stage, read | written, is_write)?;
                    let (precedes, available_before) = (Stages::NONE, Stages::NONE);
                    events.push(Event {
                        cell,
                        stage,
                        is_write,
                        written,
                        precedes,
                        available_before,
                        visible: Vec::new(),
                    });
                }
            }
        }
        for (one, other) in events.iter().flat_map(|one| events.iter().map(move |other| (one, other))) {
            if one.cell != other.cell && share_memory(plan, one.cell, other.cell) {
                return Err(format!("{:?} and {:?} share memory within the pass", one.cell, other.cell));
            }
        }
        run_pass(pass, &mut self.holdings);
        self.holdings.retain(|cell, _| !dropped.contains(cell));
        events.into_iter().for_each(|event| self.record(plan, event));
        Ok(())
    }

    fn access(&self, plan: &Plan, cell: Cell, stage: Stages, flags: Flags, is_write: bool) -> Result<(), String> {
        let is_safe = |event: &&Event| match event.is_write {
            true => event
                .visible
                .iter()
                .any(|(to, scope)| *to == cell && scope.stages.contains(stage) && scope.access.contains(flags)),
            false => !is_write || event.precedes.contains(stage),
        };
        let hazard =
            self.events.iter().filter(|event| share_memory(plan, event.cell, cell)).find(|event| !is_safe(event));
        hazard.map_or(Ok(()), |event| Err(format!("{flags:?} of {cell:?} in {stage:?} races with {event:?}")))
    }

    fn record(&mut self, plan: &Plan, event: Event) {
        if event.is_write {
            self.holdings.retain(|cell, _| *cell == event.cell || !share_memory(plan, *cell, event.cell));
        }
        self.events.push(event);
    }
}

/// Where an image keeps each mip and layer is opaque, so every cell of it overlaps whatever the image does.
fn share_memory(plan: &Plan, one: Cell, other: Cell) -> bool {
    let pages = |cell: Cell| {
        let placement = plan.memory.placements.iter().find(|placement| placement.resource == cell.0)?;
        Some((placement.heap, placement.bytes.start / RULES.granularity, (placement.bytes.end - 1) / RULES.granularity))
    };
    match (pages(one), pages(other)) {
        (Some(a), Some(b)) if one.0 != other.0 => a.0 == b.0 && a.1 <= b.2 && b.1 <= a.2,
        _ => one == other,
    }
}
