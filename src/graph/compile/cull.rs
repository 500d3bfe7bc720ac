//! Walks the frame backwards from what leaves it, keeping the passes that contribute.
//! The same walk knows whether anything reads an attachment later, and so whether to store it.

use ash::vk;

use super::{Operations, Step};
use crate::graph::shape::{Contents, Origin, Shape, Use};

/// Returns the steps that run and the passes that do not.
pub(super) fn cull(shape: &Shape) -> (Vec<Step>, Vec<usize>) {
    let mut wanted = shape.per_cell(|resource| resource.origin != Origin::Transient);
    let (mut steps, mut culled) = (Vec::new(), Vec::new());
    for (index, pass) in shape.passes.iter().enumerate().rev() {
        let store = |used: &Use| match used.access.writes() {
            false => vk::AttachmentStoreOp::NONE,
            true if shape.cells(used).any(|cell| wanted[used.resource][cell]) => vk::AttachmentStoreOp::STORE,
            true => vk::AttachmentStoreOp::DONT_CARE,
        };
        let operations: Vec<_> = pass
            .uses
            .iter()
            .map(|used| Operations { load: vk::AttachmentLoadOp::DONT_CARE, store: store(used) })
            .collect();
        if !operations.iter().any(|operations| operations.store == vk::AttachmentStoreOp::STORE) {
            culled.push(index);
            continue;
        }
        for used in &pass.uses {
            for cell in shape.cells(used) {
                match used.contents {
                    Contents::Needed => wanted[used.resource][cell] = true,
                    // Earlier contents show through, so they matter exactly when later ones do.
                    Contents::Preserved => {}
                    Contents::Discarded => wanted[used.resource][cell] = false,
                }
            }
        }
        steps.push(Step { pass: index, barriers: Vec::new(), operations });
    }
    steps.reverse();
    culled.reverse();
    (steps, culled)
}
