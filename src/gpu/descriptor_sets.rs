//! One frame slot's descriptor sets. They are never freed, since making one can be dear: lavapipe maps memory for each.
//! Most hold what they did in the slot's last frame, and only what differs is written.

use std::sync::{Arc, atomic::Ordering};

use ash::vk;
use foldhash::HashMap;

use super::{BindingKind, Context, Device, Result, owned::Owned};

/// Sets in each descriptor pool. A slot that needs more gets another pool.
const SETS_PER_POOL: u32 = 256;

pub(super) struct DescriptorSets {
    device: Arc<Device>,
    name: String,
    pools: Vec<Owned<vk::DescriptorPool>>,
    open_pool: usize,
    /// Each layout's sets, and how many of them this frame has taken.
    by_layout: HashMap<vk::DescriptorSetLayout, (Vec<Set>, usize)>,
}

/// What one binding of a set holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Descriptor {
    pub slot: u32,
    pub kind: BindingKind,
    pub content: Described,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Described {
    Image(vk::Sampler, vk::ImageView, vk::ImageLayout),
    /// With an offset and a size.
    Buffer(vk::Buffer, u64, u64),
}

impl From<vk::DescriptorBufferInfo> for Described {
    fn from(span: vk::DescriptorBufferInfo) -> Self {
        Self::Buffer(span.buffer, span.offset, span.range)
    }
}

struct Set {
    raw: vk::DescriptorSet,
    held: Vec<Descriptor>,
    /// The device's count of destroyed objects when it was written.
    destroyed: u64,
}

impl DescriptorSets {
    pub fn new(device: &Arc<Device>, name: &str) -> Self {
        Self {
            device: device.clone(),
            name: name.into(),
            pools: Vec::new(),
            open_pool: 0,
            by_layout: HashMap::default(),
        }
    }

    /// The frame that took them must have finished.
    pub fn release_all(&mut self) {
        self.by_layout.values_mut().for_each(|(_, taken)| *taken = 0);
    }

    /// The layout must live as long as this does, or its handle could come to mean another.
    pub fn take(&mut self, layout: vk::DescriptorSetLayout, descriptors: &[Descriptor]) -> Result<vk::DescriptorSet> {
        if self.by_layout.get(&layout).is_none_or(|(sets, taken)| *taken == sets.len()) {
            let set = Set { raw: self.allocate(layout)?, held: Vec::new(), destroyed: 0 };
            self.by_layout.entry(layout).or_default().0.push(set);
        }
        let (sets, taken) = self.by_layout.get_mut(&layout).expect("it has a set to spare");
        *taken += 1;
        Ok(sets[*taken - 1].write(&self.device, descriptors))
    }

    fn allocate(&mut self, layout: vk::DescriptorSetLayout) -> Result<vk::DescriptorSet> {
        loop {
            let is_fresh = self.open_pool == self.pools.len();
            if is_fresh {
                self.add_pool()?;
            }
            let info = vk::DescriptorSetAllocateInfo::default()
                .descriptor_pool(self.pools[self.open_pool].raw)
                .set_layouts(std::slice::from_ref(&layout));
            // SAFETY: the pool is ours alone.
            match unsafe { self.device.raw.allocate_descriptor_sets(&info) } {
                Err(vk::Result::ERROR_OUT_OF_POOL_MEMORY | vk::Result::ERROR_FRAGMENTED_POOL) if !is_fresh => {
                    self.open_pool += 1;
                }
                sets => return Ok(sets.during("allocate descriptors")?[0]),
            }
        }
    }

    fn add_pool(&mut self) -> Result<()> {
        let sizes = [
            BindingKind::SampledImage,
            BindingKind::FetchedImage,
            BindingKind::StorageImage,
            BindingKind::UniformBuffer,
            BindingKind::StorageBuffer,
        ]
        .map(|kind| vk::DescriptorPoolSize { ty: kind.raw(), descriptor_count: SETS_PER_POOL * 4 });
        let info = vk::DescriptorPoolCreateInfo::default().max_sets(SETS_PER_POOL).pool_sizes(&sizes);
        // SAFETY: a plain creation.
        let created = unsafe { self.device.raw.create_descriptor_pool(&info, None) };
        self.pools.push(Owned::new(&self.device, &self.name, created)?);
        Ok(())
    }
}

impl Set {
    fn write(&mut self, device: &Device, descriptors: &[Descriptor]) -> vk::DescriptorSet {
        let destroyed = device.destroyed.load(Ordering::SeqCst);
        if std::mem::replace(&mut self.destroyed, destroyed) != destroyed {
            self.held.clear();
        }
        if self.held == descriptors {
            return self.raw;
        }
        let changed = descriptors.iter().enumerate().filter(|(index, it)| self.held.get(*index) != Some(it));
        let infos = Vec::from_iter(changed.map(|(_, it)| match it.content {
            Described::Image(sampler, image_view, image_layout) => {
                (it, [vk::DescriptorImageInfo { sampler, image_view, image_layout }], Default::default())
            }
            Described::Buffer(buffer, offset, range) => {
                (it, Default::default(), [vk::DescriptorBufferInfo { buffer, offset, range }])
            }
        }));
        // The descriptor's type says which of the two is read.
        let writes = Vec::from_iter(infos.iter().map(|(it, image, buffer)| {
            let write = vk::WriteDescriptorSet::default().dst_set(self.raw).dst_binding(it.slot);
            write.descriptor_type(it.kind.raw()).image_info(image).buffer_info(buffer)
        }));
        // SAFETY: no other command uses the set, and its layout was reflected from the same bindings.
        unsafe { device.raw.update_descriptor_sets(&writes, &[]) };
        descriptors.clone_into(&mut self.held);
        self.raw
    }
}
