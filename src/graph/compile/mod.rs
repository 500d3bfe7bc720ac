//! The compiler: a pure function from a frame's shape to its plan.
//!
//! Passes run in the order they were declared. Versioned handles make that order a valid one, and it is
//! the order that their author expects to find in RenderDoc.

mod barriers;
mod check;
mod cull;
mod memory;
#[cfg(test)]
mod tests;

use ash::vk;

use super::{
    Error,
    access::{State, Transition, Usage},
    shape::{Contents, Resource, Shape},
};
use crate::gpu::{Requirements, Subresources};
pub(super) use memory::{MemoryPlan, MemoryRules};

#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub steps: Vec<Step>,
    /// Indices of the passes whose results nothing uses.
    pub culled: Vec<usize>,
    /// Hands results to the CPU and the window, after the last step.
    pub closing_barriers: Vec<Barrier>,
    /// For each resource, what the passes that run do with it.
    pub usages: Vec<Usage>,
    pub memory: MemoryPlan,
    /// For each resource, the state in which the frame leaves its cells.
    pub final_states: Vec<Vec<State>>,
}

/// A pass that runs.
#[derive(Clone, Debug)]
pub(super) struct Step {
    pub pass: usize,
    /// Recorded as one batch before the pass.
    pub barriers: Vec<Barrier>,
    /// One for each of the pass's uses, though only attachments heed them.
    pub operations: Vec<Operations>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Operations {
    pub load: vk::AttachmentLoadOp,
    pub store: vk::AttachmentStoreOp,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Barrier {
    pub resource: usize,
    pub part: Subresources,
    pub transition: Transition,
    /// The writes it waits for were made through another resource in the same memory. A barrier on this
    /// resource does not reach those, so it is recorded as a global memory barrier as well.
    pub is_aliasing: bool,
}

/// `measure` says what memory a transient needs; it is the only thing that the device is asked.
pub(super) fn compile(
    shape: &Shape,
    rules: MemoryRules,
    measure: impl Fn(&Resource, Usage) -> Result<Requirements, Error>,
) -> Result<Plan, Error> {
    check::check(shape)?;
    let (mut steps, culled) = cull::cull(shape);
    choose_load_operations(shape, &mut steps);
    let usages = infer_usages(shape, &steps);
    let memory = memory::place(shape, &steps, rules, |index| measure(&shape.resources[index], usages[index]))?;
    let (closing_barriers, final_states) = barriers::insert(shape, &mut steps, &memory);
    Ok(Plan { steps, culled, closing_barriers, usages, memory, final_states })
}

fn choose_load_operations(shape: &Shape, steps: &mut [Step]) {
    let mut written = shape.initially_written();
    for step in steps {
        for (used, operations) in shape.passes[step.pass].uses.iter().zip(&mut step.operations) {
            let cells = &mut written[used.resource];
            operations.load = match used.contents {
                Contents::Discarded => vk::AttachmentLoadOp::CLEAR,
                _ if shape.cells(used).any(|cell| cells[cell]) => vk::AttachmentLoadOp::LOAD,
                _ => vk::AttachmentLoadOp::DONT_CARE,
            };
            shape.cells(used).for_each(|cell| cells[cell] |= used.access.writes());
        }
    }
}

fn infer_usages(shape: &Shape, steps: &[Step]) -> Vec<Usage> {
    let mut usages = vec![Usage::default(); shape.resources.len()];
    for used in steps.iter().flat_map(|step| &shape.passes[step.pass].uses) {
        usages[used.resource].image |= used.access.usage().image;
        usages[used.resource].buffer |= used.access.usage().buffer;
    }
    usages
}

#[cfg(feature = "bench")]
impl super::Graph {
    /// Compiles for an imaginary device, and returns how many passes run.
    pub(crate) fn compile_alone(&self) -> usize {
        let measure = |resource: &Resource, _| {
            let size = match resource.kind {
                super::shape::Kind::Image(desc) => {
                    u64::from(desc.size.element_product() * desc.layers) * desc.texel_bytes().unwrap_or(4)
                }
                super::shape::Kind::Buffer { size } => size,
            };
            Ok(Requirements { size, alignment: 256, memory_types: 1 })
        };
        compile(&self.shape, MemoryRules { aliasing: true, granularity: 1024 }, measure)
            .map_or(0, |plan| plan.steps.len())
    }
}
