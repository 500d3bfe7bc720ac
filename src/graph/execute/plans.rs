//! Keeps recent plans, and the memory that their transients share.
//!
//! Frames flip between a few shapes, as when glass comes into view and leaves it. The heaps fit every
//! recent plan, so flipping back compiles and allocates nothing.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use ash::vk;

use super::Physical;
use crate::{
    gpu::{self, Device, Memory, Requirements},
    graph::{
        Error,
        access::Usage,
        compile::{MemoryRules, Plan, compile},
        shape::{Kind, Resource, Shape},
    },
};

const MAX_PLANS: usize = 8;
/// A plan unused for this long is forgotten.
const MAX_IDLE: Duration = Duration::from_secs(60);
/// New heaps cost a hitch, so they shrink only to save this much, and a third of their size.
const LEAST_SAVING: u64 = 32 << 20;

pub(super) struct Plans {
    device: Arc<Device>,
    rules: MemoryRules,
    /// The most recently used comes last.
    entries: Vec<Entry>,
    heaps: Vec<(Requirements, Arc<Memory>)>,
    /// Each heap as one buffer, only where they are to be filled with garbage.
    heap_buffers: Vec<gpu::Buffer>,
    /// Whether the last frame on the device ran some other plan than the last entry.
    has_switched: bool,
}

struct Entry {
    shape: Shape,
    plan: Plan,
    /// For each resource; empty until they are bound to the present heaps.
    transients: Vec<Option<Physical>>,
    last_used: Instant,
}

pub(super) struct Prepared<'a> {
    pub plan: &'a Plan,
    pub transients: &'a [Option<Physical>],
    pub heap_buffers: &'a [gpu::Buffer],
    pub was_compiled: bool,
    /// A plan's barriers assume that the frame before used the heaps as it does itself.
    pub follows_another_plan: bool,
}

impl Plans {
    pub fn new(device: &Arc<Device>, aliasing: bool) -> Self {
        let rules = MemoryRules { aliasing, granularity: device.adapter().limits.buffer_image_granularity };
        let (entries, heaps, heap_buffers) = Default::default();
        Self { device: device.clone(), rules, entries, heaps, heap_buffers, has_switched: false }
    }

    pub fn prepare(&mut self, shape: &Shape, now: Instant) -> Result<Prepared<'_>, Error> {
        let known = self.entries.iter().rposition(|entry| entry.shape == *shape);
        self.has_switched |= known.map_or(0, |index| index + 1) != self.entries.len();
        let mut entry = match known {
            Some(index) => self.entries.remove(index),
            None => {
                let plan = compile(shape, self.rules, |resource, usage| Ok(measure(&self.device, resource, usage)?))?;
                Entry { shape: shape.clone(), plan, transients: Vec::new(), last_used: now }
            }
        };
        entry.last_used = now;
        self.entries.retain(|other| now - other.last_used <= MAX_IDLE);
        self.entries.drain(..self.entries.len().saturating_sub(MAX_PLANS - 1));
        self.fit_heaps(&mut entry)?;
        if entry.transients.is_empty() {
            entry.transients = self.create_transients(&entry)?;
        }
        let entry = self.entries.push_mut(entry);
        let (was_compiled, follows_another_plan) = (known.is_none(), self.has_switched);
        Ok(Prepared {
            plan: &entry.plan,
            transients: &entry.transients,
            heap_buffers: &self.heap_buffers,
            was_compiled,
            follows_another_plan,
        })
    }

    /// The plan last prepared has gone to the device.
    pub fn note_submitted(&mut self) {
        self.has_switched = false;
    }

    pub fn latest(&self) -> Option<(&Shape, &Plan)> {
        self.entries.last().map(|entry| (&entry.shape, &entry.plan))
    }

    #[cfg(test)]
    pub fn latest_mut(&mut self) -> Option<&mut Plan> {
        self.entries.last_mut().map(|entry| &mut entry.plan)
    }

    fn fit_heaps(&mut self, current: &mut Entry) -> gpu::Result<()> {
        let mut wanted = current.plan.memory.heaps.clone();
        // A plan that cannot share the heaps has to go.
        self.entries.retain(|other| {
            let heaps = &other.plan.memory.heaps;
            let shares = wanted.iter().zip(heaps).all(|(ours, theirs)| ours.with(*theirs).memory_types != 0);
            if shares {
                wanted.iter_mut().zip(heaps).for_each(|(ours, theirs)| *ours = ours.with(*theirs));
                wanted.extend(heaps.iter().skip(wanted.len()));
            }
            shares
        });
        if are_worth_keeping(self.heaps.iter().map(|heap| heap.0), &wanted) {
            return Ok(());
        }
        self.entries.iter_mut().chain([current]).for_each(|entry| entry.transients.clear());
        self.heaps.clear();
        self.heap_buffers.clear();
        let (device, name, usage) = (&self.device, "the frame's transients", vk::BufferUsageFlags::TRANSFER_DST);
        for needs in wanted {
            let as_buffer = device.faults.garbage.then(|| gpu::Buffer::requirements(device, name, needs.size, usage));
            let heap = Memory::heap(device, name, as_buffer.transpose()?.map_or(needs, |also| needs.with(also)))?;
            if device.faults.garbage {
                self.heap_buffers.push(gpu::Buffer::placed(device, name, needs.size, usage, &heap, 0)?);
            }
            self.heaps.push((needs, heap));
        }
        Ok(())
    }

    fn create_transients(&self, entry: &Entry) -> gpu::Result<Vec<Option<Physical>>> {
        let mut transients = vec![None; entry.shape.resources.len()];
        for placement in &entry.plan.memory.placements {
            let Resource { name, kind, .. } = &entry.shape.resources[placement.resource];
            let (usage, heap) = (entry.plan.usages[placement.resource], &self.heaps[placement.heap].1);
            let (device, offset) = (&self.device, placement.bytes.start);
            transients[placement.resource] = Some(match *kind {
                Kind::Image(desc) => {
                    Physical::Image(gpu::Image::placed(device, name, desc, usage.image, heap, offset)?.into())
                }
                Kind::Buffer { size } => {
                    Physical::Buffer(gpu::Buffer::placed(device, name, size, usage.buffer, heap, offset)?.into())
                }
            });
        }
        Ok(transients)
    }
}

fn are_worth_keeping(heaps: impl ExactSizeIterator<Item = Requirements> + Clone, wanted: &[Requirements]) -> bool {
    let held: u64 = heaps.clone().map(|heap| heap.size).sum();
    let saving = held.saturating_sub(wanted.iter().map(|heap| heap.size).sum());
    heaps.len() >= wanted.len()
        && heaps.zip(wanted).all(|(heap, needs)| heap.with(*needs) == heap)
        && saving < LEAST_SAVING.max(held / 3)
}

fn measure(device: &Arc<Device>, resource: &Resource, usage: Usage) -> gpu::Result<Requirements> {
    let needs = match resource.kind {
        Kind::Image(desc) => gpu::Image::requirements(device, &resource.name, desc, usage.image),
        Kind::Buffer { size } => gpu::Buffer::requirements(device, &resource.name, size, usage.buffer),
    }?;
    // Vulkan promises each resource a device-local type; sharing must not trade it for a slower one.
    Ok(Requirements { memory_types: needs.memory_types & device.adapter().local_memory_types, ..needs })
}
