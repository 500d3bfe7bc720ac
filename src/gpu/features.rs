//! The features and extensions that a device is opened with.

use ash::{ext, khr, vk};

use super::{Adapter, Context, Result};

pub(super) fn create_logical_device(
    instance: &ash::Instance,
    adapter: &Adapter,
    presents: bool,
) -> Result<ash::Device> {
    let queues =
        [vk::DeviceQueueCreateInfo::default().queue_family_index(adapter.queue_family).queue_priorities(&[1.0])];
    let extensions: Vec<_> = [
        (presents, khr::swapchain::NAME),
        (adapter.is_portability_subset, khr::portability_subset::NAME),
        (adapter.has_memory_budget, ext::memory_budget::NAME),
        (adapter.has_executable_statistics, khr::pipeline_executable_properties::NAME),
    ]
    .iter()
    .filter_map(|(wanted, name)| wanted.then_some(name.as_ptr()))
    .collect();
    let features = vk::PhysicalDeviceFeatures::default()
        .fragment_stores_and_atomics(true)
        .depth_clamp(true)
        .draw_indirect_first_instance(true)
        .multi_draw_indirect(adapter.has_multi_draw)
        .tessellation_shader(adapter.has_tessellation)
        .pipeline_statistics_query(adapter.has_pipeline_statistics)
        .texture_compression_bc(adapter.has_block_compression)
        .sampler_anisotropy(adapter.has_anisotropy);
    let mut features_12 = vk::PhysicalDeviceVulkan12Features::default()
        .timeline_semaphore(true)
        .draw_indirect_count(adapter.has_indirect_count);
    // Helper invocations at the edge of a picture of odd size fetch outside it.
    let mut features_13 = vk::PhysicalDeviceVulkan13Features::default()
        .dynamic_rendering(true)
        .synchronization2(true)
        .maintenance4(true)
        .robust_image_access(true);
    let mut portability = vk::PhysicalDevicePortabilitySubsetFeaturesKHR::default();
    let mut info = vk::DeviceCreateInfo::default()
        .queue_create_infos(&queues)
        .enabled_extension_names(&extensions)
        .enabled_features(&features)
        .push_next(&mut features_12)
        .push_next(&mut features_13);
    let mut executables =
        vk::PhysicalDevicePipelineExecutablePropertiesFeaturesKHR::default().pipeline_executable_info(true);
    if adapter.has_executable_statistics {
        info = info.push_next(&mut executables);
    }
    if adapter.is_portability_subset {
        // Each of these is off unless asked for, comparison samplers among them, so all that exist are taken.
        let mut query = vk::PhysicalDeviceFeatures2::default().push_next(&mut portability);
        // SAFETY: a plain query, of a device that has the extension.
        unsafe { instance.get_physical_device_features2(adapter.raw, &mut query) };
        info = info.push_next(&mut portability);
    }
    // SAFETY: the adapter was found to support each feature and extension asked for.
    unsafe { instance.create_device(adapter.raw, &info, None) }.during("open the device")
}
