//! What each physical device can do, and the choice between them.

use ash::{khr, vk};

use super::{
    Context, Error, Result, Surface,
    instance::{Instance, has_extension},
};

/// A physical device as the driver describes it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Adapter {
    /// The device's name.
    pub name: String,
    /// The driver's name and version.
    pub driver: String,
    /// The highest Vulkan version supported: major, minor, patch.
    pub api_version: [u32; 3],
    /// Why the renderer cannot run on it. Empty if it can.
    pub problems: Vec<String>,
    pub(crate) raw: vk::PhysicalDevice,
    pub(crate) device_type: vk::PhysicalDeviceType,
    pub(crate) queue_family: u32,
    pub(crate) timestamp_bits: u32,
    pub(crate) limits: vk::PhysicalDeviceLimits,
    pub(crate) has_tessellation: bool,
    pub(crate) has_anisotropy: bool,
    pub(crate) is_portability_subset: bool,
    /// One bit for each device-local memory type.
    pub(crate) local_memory_types: u32,
}

impl Adapter {
    /// Lists the machine's Vulkan devices in the driver's order, usable or not.
    pub fn all() -> Result<Vec<Self>> {
        Self::all_in(&Instance::new(false, &[])?, None)
    }

    /// What sort of device this is, in a word or two.
    pub fn kind(&self) -> &'static str {
        self.rank_and_kind().1
    }

    pub(crate) fn is_software(&self) -> bool {
        self.device_type == vk::PhysicalDeviceType::CPU
    }

    pub(crate) fn is_discrete(&self) -> bool {
        self.device_type == vk::PhysicalDeviceType::DISCRETE_GPU
    }

    fn rank_and_kind(&self) -> (u8, &'static str) {
        match self.device_type {
            vk::PhysicalDeviceType::DISCRETE_GPU => (0, "discrete GPU"),
            vk::PhysicalDeviceType::INTEGRATED_GPU => (1, "integrated GPU"),
            vk::PhysicalDeviceType::VIRTUAL_GPU => (2, "virtual GPU"),
            vk::PhysicalDeviceType::CPU => (4, "software"),
            _ => (3, "other"),
        }
    }

    pub(super) fn all_in(instance: &Instance, surface: Option<&Surface>) -> Result<Vec<Self>> {
        // SAFETY: a plain query.
        let devices = unsafe { instance.raw.enumerate_physical_devices() }
            .map_err(|result| Error::NoVulkan(format!("no driver has a device: {result:?}")))?;
        devices.into_iter().map(|device| Self::describe(&instance.raw, device, surface)).collect()
    }

    fn describe(instance: &ash::Instance, raw: vk::PhysicalDevice, surface: Option<&Surface>) -> Result<Self> {
        // SAFETY: plain queries of a device that this instance listed.
        let (properties, memory, families, extensions) = unsafe {
            (
                instance.get_physical_device_properties(raw),
                instance.get_physical_device_memory_properties(raw),
                instance.get_physical_device_queue_family_properties(raw),
                instance.enumerate_device_extension_properties(raw).during("list device extensions")?,
            )
        };
        let version = properties.api_version;
        let is_local = |kind: &vk::MemoryType| kind.property_flags.contains(vk::MemoryPropertyFlags::DEVICE_LOCAL);
        let mut adapter = Self {
            name: properties.device_name_as_c_str().unwrap_or_default().to_string_lossy().into_owned(),
            api_version: [vk::api_version_major, vk::api_version_minor, vk::api_version_patch]
                .map(|part| part(version)),
            raw,
            device_type: properties.device_type,
            limits: properties.limits,
            is_portability_subset: has_extension(&extensions, khr::portability_subset::NAME),
            local_memory_types: (memory.memory_types_as_slice().iter().enumerate())
                .map(|(index, kind)| u32::from(is_local(kind)) << index)
                .sum(),
            ..Self::default()
        };
        if version < vk::API_VERSION_1_3 {
            adapter.problems.push("it needs a driver with Vulkan 1.3".into());
            return Ok(adapter);
        }
        adapter.read_features(instance);

        let can_serve = |(index, family): &(u32, &vk::QueueFamilyProperties)| {
            family.queue_flags.contains(vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE)
                && surface.is_none_or(|surface| surface.is_served_by(raw, *index))
        };
        match (0..).zip(&families).find(can_serve) {
            Some((index, family)) => {
                (adapter.queue_family, adapter.timestamp_bits) = (index, family.timestamp_valid_bits)
            }
            None if surface.is_some() => adapter.problems.push("it cannot present to this window".into()),
            None => adapter.problems.push("it has no queue for both graphics and compute".into()),
        }
        if surface.is_some() && !has_extension(&extensions, khr::swapchain::NAME) {
            adapter.problems.push("it lacks VK_KHR_swapchain".into());
        }
        Ok(adapter)
    }

    /// Dynamic rendering, synchronization2 and timeline semaphores need no check: Vulkan 1.3 promises them.
    fn read_features(&mut self, instance: &ash::Instance) {
        let mut driver = vk::PhysicalDeviceDriverProperties::default();
        // SAFETY: plain queries; the device has Vulkan 1.3, which knows the chained structure.
        let features = unsafe {
            let mut properties = vk::PhysicalDeviceProperties2::default().push_next(&mut driver);
            instance.get_physical_device_properties2(self.raw, &mut properties);
            instance.get_physical_device_features(self.raw)
        };
        let parts = [driver.driver_name_as_c_str(), driver.driver_info_as_c_str()];
        self.driver = parts.map(|part| part.unwrap_or_default().to_string_lossy()).join(" ").trim().into();
        self.has_tessellation = features.tessellation_shader == vk::TRUE;
        // In software it takes longer than all the rest of a frame, and lavapipe's smears along one axis.
        self.has_anisotropy = features.sampler_anisotropy == vk::TRUE && !self.is_software();
        let required =
            [("fragmentStoresAndAtomics", features.fragment_stores_and_atomics), ("depthClamp", features.depth_clamp)];
        let missing = required.iter().filter(|(_, present)| *present == vk::FALSE);
        self.problems.extend(missing.map(|(name, _)| format!("it lacks the feature {name}")));
    }
}

/// Picks the device that `wanted` names by index or by part of its name, or else the fastest kind.
pub(super) fn choose<'a>(adapters: &'a [Adapter], wanted: Option<&str>) -> Result<&'a Adapter> {
    let by_index = wanted.and_then(|text| adapters.get(text.parse::<usize>().ok()?));
    // A short number is an index even when a name happens to contain it.
    let name = wanted.filter(|text| text.parse::<u8>().is_err() || text.len() > 2).map(str::to_lowercase);
    let candidates: Vec<_> = match (wanted, by_index) {
        (None, _) => adapters.iter().collect(),
        (_, Some(adapter)) => vec![adapter],
        _ => adapters
            .iter()
            .filter(|it| name.as_ref().is_some_and(|name| it.name.to_lowercase().contains(name)))
            .collect(),
    };
    let usable = candidates.iter().filter(|adapter| adapter.problems.is_empty());
    usable.min_by_key(|adapter| adapter.rank_and_kind().0).copied().ok_or_else(|| match wanted {
        _ if adapters.is_empty() => Error::NoVulkan("no driver has a device".into()),
        Some(wanted) if candidates.is_empty() => {
            let names: Vec<_> =
                adapters.iter().enumerate().map(|(index, it)| format!("{index}: {}", it.name)).collect();
            Error::NoDevice(format!("no Vulkan device matches \"{wanted}\"; the devices are {}", names.join(", ")))
        }
        _ => {
            let reasons: Vec<_> = candidates
                .iter()
                .map(|it| format!("{} cannot be used: {}", it.name, it.problems.join(" and ")))
                .collect();
            Error::NoDevice(reasons.join("; "))
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hybrid_laptop() -> Vec<Adapter> {
        use vk::PhysicalDeviceType as Type;
        [
            ("llvmpipe (LLVM 15)", Type::CPU),
            ("Intel Iris Xe", Type::INTEGRATED_GPU),
            ("GeForce RTX 4070", Type::DISCRETE_GPU),
        ]
        .map(|(name, device_type)| Adapter { name: name.into(), device_type, ..Adapter::default() })
        .into()
    }

    fn chosen(adapters: &[Adapter], wanted: Option<&str>) -> String {
        choose(adapters, wanted).map_or_else(|error| error.to_string(), |adapter| adapter.name.clone())
    }

    #[test]
    fn the_discrete_gpu_is_preferred_until_it_cannot_present() {
        let mut adapters = hybrid_laptop();
        assert_eq!(chosen(&adapters, None), "GeForce RTX 4070");
        adapters[2].problems.push("it cannot present to this window".into());
        assert_eq!(chosen(&adapters, None), "Intel Iris Xe");
        assert_eq!(chosen(&adapters, Some("2")), "GeForce RTX 4070 cannot be used: it cannot present to this window");
    }

    #[test]
    fn a_device_is_named_by_index_or_by_part_of_its_name() {
        let adapters = hybrid_laptop();
        assert_eq!(chosen(&adapters, Some("1")), "Intel Iris Xe");
        assert_eq!(chosen(&adapters, Some("LLVMpipe")), "llvmpipe (LLVM 15)");
        assert_eq!(chosen(&adapters, Some("4070")), "GeForce RTX 4070");
        assert!(chosen(&adapters, Some("7")).starts_with("no Vulkan device matches \"7\"; the devices are 0: llvm"));
    }
}
