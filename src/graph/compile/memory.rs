//! Lays transients out in heaps so that those with disjoint lifetimes share bytes.
//!
//! Largest first, each takes the lowest offset that is free for the whole of its life.

use std::{cmp::Reverse, ops::Range};

use super::Step;
use crate::{
    gpu::Requirements,
    graph::{
        Error,
        shape::{Origin, Shape},
    },
};

/// Every device can allocate this much at once.
const MAX_HEAP_BYTES: u64 = 1 << 30;

#[derive(Clone, Copy, Debug)]
pub(in crate::graph) struct MemoryRules {
    pub aliasing: bool,
    /// `bufferImageGranularity`: a buffer and an image closer than this disturb each other.
    pub granularity: u64,
}

#[derive(Clone, Debug, Default)]
pub(in crate::graph) struct MemoryPlan {
    pub heaps: Vec<Requirements>,
    /// One for each transient that a step uses.
    pub placements: Vec<Placement>,
}

#[derive(Clone, Debug)]
pub(in crate::graph) struct Placement {
    pub resource: usize,
    pub heap: usize,
    pub bytes: Range<u64>,
    /// The steps from its first use to its last.
    pub life: Range<usize>,
}

pub(super) fn overlap<T: Ord>(one: &Range<T>, other: &Range<T>) -> bool {
    one.start < other.end && other.start < one.end
}

pub(super) fn place(
    shape: &Shape,
    steps: &[Step],
    rules: MemoryRules,
    measure: impl Fn(usize) -> Result<Requirements, Error>,
) -> Result<MemoryPlan, Error> {
    let mut transients = Vec::new();
    for (resource, life) in lifetimes(shape, steps) {
        let needs = measure(resource)?;
        // Whole pages for everyone, so that no buffer can share one with an image.
        let (size, alignment) =
            (needs.size.next_multiple_of(rules.granularity), needs.alignment.max(rules.granularity));
        transients.push((resource, life, Requirements { size, alignment, ..needs }));
    }
    transients.sort_by_key(|(_, _, needs)| Reverse(needs.size));

    let mut plan = MemoryPlan::default();
    for (resource, life, needs) in transients {
        let fit = |heap: usize| {
            let offset = plan.lowest_free_offset(heap, needs, rules.aliasing.then_some(&life));
            let shares_a_type = plan.heaps[heap].memory_types & needs.memory_types != 0;
            (shares_a_type && offset + needs.size <= MAX_HEAP_BYTES).then_some((heap, offset))
        };
        let (heap, offset) = (0..plan.heaps.len()).find_map(fit).unwrap_or((plan.heaps.len(), 0));
        let grown = Requirements { size: offset + needs.size, ..needs };
        match plan.heaps.get_mut(heap) {
            Some(heap) => *heap = heap.with(grown),
            None => plan.heaps.push(grown),
        }
        plan.placements.push(Placement { resource, heap, bytes: offset..offset + needs.size, life });
    }
    Ok(plan)
}

fn lifetimes(shape: &Shape, steps: &[Step]) -> impl Iterator<Item = (usize, Range<usize>)> {
    let mut lives = vec![None::<Range<usize>>; shape.resources.len()];
    for (index, step) in steps.iter().enumerate() {
        for used in &shape.passes[step.pass].uses {
            if shape.resources[used.resource].origin == Origin::Transient {
                lives[used.resource].get_or_insert(index..index).end = index + 1;
            }
        }
    }
    lives.into_iter().enumerate().filter_map(|(resource, life)| Some((resource, life?)))
}

impl MemoryPlan {
    /// With no `life`, the bytes must be free for the whole frame.
    fn lowest_free_offset(&self, heap: usize, needs: Requirements, life: Option<&Range<usize>>) -> u64 {
        let is_in_the_way =
            |other: &&Placement| other.heap == heap && life.is_none_or(|life| overlap(life, &other.life));
        let mut taken: Vec<_> = self.placements.iter().filter(is_in_the_way).map(|other| &other.bytes).collect();
        taken.sort_by_key(|bytes| bytes.start);
        taken.into_iter().fold(0, |offset, bytes| {
            if overlap(&(offset..offset + needs.size), bytes) {
                bytes.end.next_multiple_of(needs.alignment)
            } else {
                offset
            }
        })
    }

    /// What the transients would take without aliasing.
    pub fn requested_bytes(&self) -> u64 {
        self.placements.iter().map(|placement| placement.bytes.end - placement.bytes.start).sum()
    }

    pub fn allocated_bytes(&self) -> u64 {
        self.heaps.iter().map(|heap| heap.size).sum()
    }

    /// The resources that last held some of `placement`'s bytes. The frame is a loop, so where nothing
    /// came earlier in it they are those that the previous frame ended with, perhaps the resource itself.
    pub fn predecessors(&self, placement: &Placement) -> Vec<usize> {
        let mut earlier: Vec<_> = self.placements.iter().filter(|other| other.heap == placement.heap).collect();
        earlier.sort_by_key(|other| (other.life.end > placement.life.start, Reverse(other.life.end)));
        let mut unclaimed = vec![placement.bytes.clone()];
        earlier.retain(|other| {
            let held_some = unclaimed.iter().any(|bytes| overlap(bytes, &other.bytes));
            let around = |bytes: &Range<u64>| {
                [bytes.start..bytes.end.min(other.bytes.start), bytes.start.max(other.bytes.end)..bytes.end]
            };
            unclaimed = unclaimed.iter().flat_map(around).filter(|bytes| !bytes.is_empty()).collect();
            held_some
        });
        earlier.iter().map(|other| other.resource).collect()
    }
}
