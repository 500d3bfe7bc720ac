//! One frame slot's descriptor sets. They are written afresh for each frame but never freed, since making one can be
//! dear: lavapipe maps memory for each.

use std::sync::Arc;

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
    by_layout: HashMap<vk::DescriptorSetLayout, (Vec<vk::DescriptorSet>, usize)>,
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
    pub fn take(&mut self, layout: vk::DescriptorSetLayout) -> Result<vk::DescriptorSet> {
        if let Some((sets, taken)) = self.by_layout.get_mut(&layout).filter(|(sets, taken)| *taken < sets.len()) {
            *taken += 1;
            return Ok(sets[*taken - 1]);
        }
        let set = self.allocate(layout)?;
        let (sets, taken) = self.by_layout.entry(layout).or_default();
        sets.push(set);
        *taken += 1;
        Ok(set)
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
