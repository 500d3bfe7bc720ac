//! How much device memory may be used.

use ash::vk;

use super::Device;

/// A software driver's memory is the program's own, though it reports all of the machine's.
const SOFTWARE_BUDGET: u64 = 2 << 30;

/// In bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Budget {
    pub total: u64,
    pub used: u64,
}

impl Budget {
    /// What one more texture may take. A quarter stays free for the frame's own images, and a texture leaves as
    /// much as it takes for those to come.
    pub fn room_for_a_texture(self) -> u64 {
        ((self.total - self.total / 4).saturating_sub(self.used) / 2).min(self.total / 4)
    }
}

impl Device {
    /// Of the largest device-local heap. `VK_EXT_memory_budget` also knows what other programs have taken.
    pub(crate) fn budget(&self) -> Budget {
        let (adapter, mut reported) = (self.adapter(), vk::PhysicalDeviceMemoryBudgetPropertiesEXT::default());
        let mut query = vk::PhysicalDeviceMemoryProperties2::default();
        if adapter.has_memory_budget {
            query = query.push_next(&mut reported);
        }
        // SAFETY: a plain query.
        unsafe { self.instance.raw.get_physical_device_memory_properties2(adapter.raw, &mut query) };
        let heaps = query.memory_properties.memory_heaps_as_slice().iter().copied().enumerate();
        let local = heaps.filter(|(_, heap)| heap.flags.contains(vk::MemoryHeapFlags::DEVICE_LOCAL));
        let (index, heap) = local.max_by_key(|(_, heap)| heap.size).unwrap_or_default();
        let used = self.memory_bytes();
        match self.faults.budget {
            _ if self.only_compiles => Budget { total: u64::MAX, used },
            Some(total) => Budget { total, used },
            None if adapter.is_software() => Budget { total: heap.size.min(SOFTWARE_BUDGET), used },
            None if reported.heap_budget[index] > 0 => {
                Budget { total: reported.heap_budget[index], used: reported.heap_usage[index] }
            }
            None => Budget { total: heap.size - heap.size / 5, used },
        }
    }
}

#[test]
fn a_texture_gets_at_most_a_quarter_and_less_as_the_memory_fills() {
    let room = [0, 200, 500, 750, 2000].map(|used| Budget { total: 1000, used }.room_for_a_texture());
    assert_eq!(room, [250, 250, 125, 0, 0]);
}
