//! What each physical device can do.

use ash::{ext, khr, vk};
use glam::UVec2;

use super::{
    Context, Error, Result, Surface,
    instance::{Instance, has_extension},
    needs,
    spirv::Lowering,
};

/// What a device is wanted for.
#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    Drawing,
    Presenting(&'a Surface),
    /// Pipelines are built, but nothing is allocated or submitted.
    Compiling,
}

impl<'a> Purpose<'a> {
    pub fn surface(self) -> Option<&'a Surface> {
        if let Self::Presenting(surface) = self { Some(surface) } else { None }
    }
}

/// A physical device as the driver describes it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Adapter {
    /// The device's name.
    pub name: String,
    /// The driver's name and version.
    pub driver: String,
    /// Why the renderer cannot run on it. Empty if it can.
    pub problems: Vec<String>,
    /// The highest Vulkan version supported: major, minor, patch.
    pub api_version: [u32; 3],
    pub(crate) raw: vk::PhysicalDevice,
    pub(crate) device_type: vk::PhysicalDeviceType,
    pub(crate) queue_family: u32,
    pub(crate) timestamp_bits: u32,
    pub(crate) limits: vk::PhysicalDeviceLimits,
    /// Without it, terrain is drawn as a plain grid.
    pub has_tessellation: bool,
    /// MoltenVK ends the render pass for each tessellated draw.
    pub(super) is_tessellation_slow: bool,
    /// What is done to shaders before the driver gets them.
    pub(super) lowering: Option<Lowering>,
    pub(crate) has_anisotropy: bool,
    pub(super) has_memory_budget: bool,
    pub(super) has_executable_statistics: bool,
    /// Without it, block-compressed pictures are decoded before they are uploaded.
    pub has_block_compression: bool,
    /// Whether the device can read how many indirect draws there are. Without it, the unused ones are drawn empty.
    pub has_indirect_count: bool,
    pub(crate) has_multi_draw: bool,
    /// Whether a validation layer is at work, whoever asked for it.
    pub(crate) is_validated: bool,
    /// Without it, a pass's triangles and fragments cannot be counted.
    pub has_pipeline_statistics: bool,
    pub(crate) is_portability_subset: bool,
    /// One bit for each memory type that transients may be in.
    pub(crate) local_memory_types: u32,
}

impl Adapter {
    /// Lists the machine's Vulkan devices in the driver's order, usable or not.
    pub fn all() -> Result<Vec<Self>> {
        Self::all_in(&Instance::new(false, &[])?, Purpose::Drawing)
    }

    /// What sort of device this is, in a word or two.
    pub fn kind(&self) -> &'static str {
        match self.device_type {
            vk::PhysicalDeviceType::DISCRETE_GPU => "discrete GPU",
            vk::PhysicalDeviceType::INTEGRATED_GPU => "integrated GPU",
            vk::PhysicalDeviceType::VIRTUAL_GPU => "virtual GPU",
            vk::PhysicalDeviceType::CPU => "software",
            _ => "other",
        }
    }

    /// Whether it is a driver that draws on the CPU.
    pub fn is_software(&self) -> bool {
        self.device_type == vk::PhysicalDeviceType::CPU
    }

    /// Whether a shader stage can have the samplers that layered materials need.
    pub(crate) fn has_many_samplers(&self) -> bool {
        self.limits.max_per_stage_descriptor_samplers.min(self.limits.max_per_stage_descriptor_sampled_images)
            >= needs::LAYERED_SAMPLERS
    }

    /// Whether terrain is tessellated, rather than drawn as a plain grid.
    pub(crate) fn tessellates_terrain(&self) -> bool {
        self.has_tessellation && !self.is_tessellation_slow
    }

    pub(crate) fn is_discrete(&self) -> bool {
        self.device_type == vk::PhysicalDeviceType::DISCRETE_GPU
    }

    pub(crate) fn check_picture_size(&self, name: &str, size: UVec2) -> Result<()> {
        let limits = &self.limits;
        let most = limits.max_image_dimension2_d.min(limits.max_framebuffer_width).min(limits.max_framebuffer_height);
        let problem =
            || format!("cannot be {}x{}: choose sides from 1 to {most}, which this device draws", size.x, size.y);
        let fits = size.min_element() > 0 && size.max_element() <= most;
        fits.then_some(()).ok_or_else(|| Error::Resource { name: name.into(), problem: problem() })
    }

    pub(super) fn all_in(instance: &Instance, purpose: Purpose<'_>) -> Result<Vec<Self>> {
        // SAFETY: a plain query.
        let devices = unsafe { instance.raw.enumerate_physical_devices() }
            .map_err(|result| Error::NoVulkan(format!("no driver has a device: {result:?}")))?;
        devices.into_iter().map(|device| Self::describe(&instance.raw, device, purpose)).collect()
    }

    fn describe(instance: &ash::Instance, raw: vk::PhysicalDevice, purpose: Purpose<'_>) -> Result<Self> {
        let surface = purpose.surface();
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
        let mut adapter = Self {
            name: properties.device_name_as_c_str().unwrap_or_default().to_string_lossy().into_owned(),
            api_version: [vk::api_version_major, vk::api_version_minor, vk::api_version_patch]
                .map(|part| part(version)),
            raw,
            device_type: properties.device_type,
            limits: properties.limits,
            is_portability_subset: has_extension(&extensions, khr::portability_subset::NAME),
            has_memory_budget: has_extension(&extensions, ext::memory_budget::NAME),
            has_executable_statistics: has_extension(&extensions, khr::pipeline_executable_properties::NAME),
            local_memory_types: local_types(memory.memory_types_as_slice().iter().map(|kind| kind.property_flags)),
            ..Self::default()
        };
        if let Some(problem) = age_problem(adapter.api_version).filter(|_| !adapter.is_understated(instance)) {
            adapter.problems.push(problem);
            return Ok(adapter);
        }
        adapter.read_features(instance);
        // RADV's stand-in for a GPU that is not there crashes on most else.
        if adapter.name.starts_with("Null hardware") && !matches!(purpose, Purpose::Compiling) {
            adapter.problems.push("it is a null device, which can only compile pipelines".into());
        }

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

    /// RenderDoc reports 1.2 for a 1.3 device whose buffer addresses it cannot replay. We use none.
    fn is_understated(&self, instance: &ash::Instance) -> bool {
        let mut features = vk::PhysicalDeviceVulkan13Features::default();
        if self.api_version[..2] == [1, 2] && std::env::var_os("ENABLE_VULKAN_RENDERDOC_CAPTURE").is_some() {
            let mut query = vk::PhysicalDeviceFeatures2::default().push_next(&mut features);
            // SAFETY: a plain query; a driver skips a structure that it does not know.
            unsafe { instance.get_physical_device_features2(self.raw, &mut query) };
        }
        [features.dynamic_rendering, features.synchronization2, features.maintenance4] == [vk::TRUE; 3]
    }

    /// The purposes of the layers that are attached. RenderDoc's Vulkan 1.2 has no way to ask.
    fn tools(&self, instance: &ash::Instance) -> vk::ToolPurposeFlags {
        let (mut tools, mut count) = ([vk::PhysicalDeviceToolProperties::default(); 8], 8);
        if self.api_version[..2] >= [1, 3][..] {
            let query = instance.fp_v1_3().get_physical_device_tool_properties;
            // SAFETY: a plain query, with room for `count` answers. After a failure the list is still empty.
            let _ = unsafe { query(self.raw, &mut count, tools.as_mut_ptr()) };
        }
        tools.iter().fold(vk::ToolPurposeFlags::empty(), |all, tool| all | tool.purposes)
    }

    /// Dynamic rendering, synchronization2 and timeline semaphores need no check: Vulkan 1.3 promises them.
    fn read_features(&mut self, instance: &ash::Instance) {
        let mut driver = vk::PhysicalDeviceDriverProperties::default();
        let mut subgroups = vk::PhysicalDeviceSubgroupProperties::default();
        let mut features_12 = vk::PhysicalDeviceVulkan12Features::default();
        // SAFETY: plain queries; the device has Vulkan 1.3, which knows the chained structures.
        let (features, driver_version) = unsafe {
            let mut properties =
                vk::PhysicalDeviceProperties2::default().push_next(&mut driver).push_next(&mut subgroups);
            instance.get_physical_device_properties2(self.raw, &mut properties);
            let mut features = vk::PhysicalDeviceFeatures2::default().push_next(&mut features_12);
            instance.get_physical_device_features2(self.raw, &mut features);
            (features.features, properties.properties.driver_version)
        };
        let parts = [driver.driver_name_as_c_str(), driver.driver_info_as_c_str()];
        self.driver = parts.map(|part| part.unwrap_or_default().to_string_lossy()).join(" ").trim().into();
        self.has_tessellation = features.tessellation_shader == vk::TRUE;
        self.has_block_compression = features.texture_compression_bc == vk::TRUE;
        self.has_pipeline_statistics = features.pipeline_statistics_query == vk::TRUE;
        self.has_anisotropy = features.sampler_anisotropy == vk::TRUE;
        self.is_validated = self.tools(instance).contains(vk::ToolPurposeFlags::VALIDATION);
        self.has_multi_draw = features.multi_draw_indirect == vk::TRUE;
        self.has_indirect_count = self.has_multi_draw && features_12.draw_indirect_count == vk::TRUE;
        self.is_tessellation_slow = driver.driver_id == vk::DriverId::MOLTENVK;
        self.lowering = Lowering::for_driver(driver.driver_id, driver_version);
        self.problems.extend(needs::problems(&self.limits).chain(needs::subgroup_problem(&subgroups)));
        // SAFETY: a plain query.
        let depth = unsafe { instance.get_physical_device_format_properties(self.raw, vk::Format::D32_SFLOAT) };
        if !depth.optimal_tiling_features.contains(vk::FormatFeatureFlags::DEPTH_STENCIL_ATTACHMENT) {
            self.problems.push("it cannot draw to D32_SFLOAT depth".into());
        }
        let required = [
            ("fragmentStoresAndAtomics", features.fragment_stores_and_atomics),
            ("depthClamp", features.depth_clamp),
            ("drawIndirectFirstInstance", features.draw_indirect_first_instance),
        ];
        let missing = required.iter().filter(|(_, present)| *present == vk::FALSE);
        self.problems.extend(missing.map(|(name, _)| format!("it lacks the feature {name}")));
    }
}

fn age_problem([major, minor, _]: [u32; 3]) -> Option<String> {
    ([major, minor] < [1, 3]).then(|| format!("its driver has Vulkan {major}.{minor}, and 1.3 is needed; update it"))
}

/// The device-local types, less those that need a feature or a usage that we do not ask for.
fn local_types(types: impl Iterator<Item = vk::MemoryPropertyFlags>) -> u32 {
    use vk::MemoryPropertyFlags as Is;
    let special = Is::LAZILY_ALLOCATED | Is::PROTECTED | Is::DEVICE_COHERENT_AMD;
    let will_do = |flags: Is| flags.contains(Is::DEVICE_LOCAL) && !flags.intersects(special);
    types.enumerate().map(|(index, flags)| u32::from(will_do(flags)) << index).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_old_driver_is_told_to_be_updated() {
        assert_eq!(age_problem([1, 2, 296]).unwrap(), "its driver has Vulkan 1.2, and 1.3 is needed; update it");
        assert_eq!([[1, 3, 0], [1, 4, 309], [2, 0, 0]].map(age_problem), [None, None, None]);
    }

    #[test]
    fn moltenvk_gets_the_grid_though_it_can_tessellate() {
        let other = Adapter { has_tessellation: true, ..Adapter::default() };
        assert!(other.tessellates_terrain());
        assert!(!Adapter { is_tessellation_slow: true, ..other }.tessellates_terrain());
    }

    #[test]
    fn transients_get_only_plain_device_local_memory_from_each_vendor() {
        // Bits: 1 device-local, 2 host-visible, 4 coherent, 8 cached, 0x10 lazily allocated, 0xc0 AMD's coherent.
        let vendors: [(&[u32], u32); 4] = [
            (&[0, 1, 6, 14, 7], 0b1_0010),
            (&[1, 6, 7, 14, 0xc1, 0xc6, 0xc7, 0xce], 0b0101),
            (&[1, 7, 15], 0b111),
            (&[1, 15, 0x11], 0b011),
        ];
        for (vendor, (types, expected)) in ["NVIDIA", "AMD", "Intel", "Apple"].into_iter().zip(vendors) {
            assert_eq!(local_types(types.iter().copied().map(vk::MemoryPropertyFlags::from_raw)), expected, "{vendor}");
        }
    }
}
