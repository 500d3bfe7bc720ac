//! What the renderer needs of a device, where that is more than Vulkan 1.3 promises or all of it.

use ash::vk::{self, PhysicalDeviceLimits as Limits};

/// In a stage. With fewer, materials lose their layers and the renderer still runs.
pub(super) const LAYERED_SAMPLERS: u32 = 24;

/// The most that any built-in shader has, the layered ones aside. A test holds them to it.
pub(super) fn least_limits() -> Limits {
    Limits::default()
        .max_per_stage_descriptor_samplers(16)
        .max_per_stage_descriptor_sampled_images(18)
        .max_per_stage_descriptor_storage_images(4)
        .max_per_stage_descriptor_uniform_buffers(12)
        .max_per_stage_descriptor_storage_buffers(14)
        .max_fragment_combined_output_resources(7)
        .max_compute_work_group_invocations(128)
}

type Limit = fn(&Limits) -> u32;

const CHECKED: [(&str, Limit); 7] = [
    ("maxPerStageDescriptorSamplers", |it| it.max_per_stage_descriptor_samplers),
    ("maxPerStageDescriptorSampledImages", |it| it.max_per_stage_descriptor_sampled_images),
    ("maxPerStageDescriptorStorageImages", |it| it.max_per_stage_descriptor_storage_images),
    ("maxPerStageDescriptorUniformBuffers", |it| it.max_per_stage_descriptor_uniform_buffers),
    ("maxPerStageDescriptorStorageBuffers", |it| it.max_per_stage_descriptor_storage_buffers),
    ("maxFragmentCombinedOutputResources", |it| it.max_fragment_combined_output_resources),
    ("maxComputeWorkGroupInvocations", |it| it.max_compute_work_group_invocations),
];

/// One for each limit that is too low.
pub(super) fn problems(limits: &Limits) -> impl Iterator<Item = String> {
    let least = least_limits();
    CHECKED.into_iter().filter_map(move |(name, limit)| {
        let (has, needs) = (limit(limits), limit(&least));
        (has < needs).then(|| format!("its {name} is {has}, where {needs} is needed"))
    })
}

/// The loop over lights is scalarized. The Roadmap 2022 profile promises what that takes.
pub(super) fn subgroup_problem(subgroups: &vk::PhysicalDeviceSubgroupProperties<'_>) -> Option<String> {
    let has_them = subgroups.supported_stages.contains(vk::ShaderStageFlags::FRAGMENT)
        && subgroups.supported_operations.contains(vk::SubgroupFeatureFlags::ARITHMETIC);
    (!has_them).then(|| "it lacks subgroup arithmetic in fragment shaders".into())
}

#[test]
fn subgroups_are_needed_in_fragment_shaders_and_with_arithmetic() {
    use vk::{ShaderStageFlags as Stage, SubgroupFeatureFlags as Has};
    let will_do = |(stages, operations)| {
        let subgroups = vk::PhysicalDeviceSubgroupProperties::default().supported_stages(stages);
        subgroup_problem(&subgroups.supported_operations(operations)).is_none()
    };
    let all = Has::BASIC | Has::ARITHMETIC;
    assert_eq!([(Stage::ALL, all), (Stage::COMPUTE, all), (Stage::ALL, Has::BASIC)].map(will_do), [true, false, false]);
}

#[test]
fn vulkans_least_device_is_told_each_limit_that_it_lacks() {
    let least = Limits::default()
        .max_per_stage_descriptor_samplers(16)
        .max_per_stage_descriptor_sampled_images(16)
        .max_per_stage_descriptor_storage_images(4)
        .max_per_stage_descriptor_uniform_buffers(12)
        .max_per_stage_descriptor_storage_buffers(4)
        .max_fragment_combined_output_resources(4)
        .max_compute_work_group_invocations(128);
    let expected = [
        "its maxPerStageDescriptorSampledImages is 16, where 18 is needed",
        "its maxPerStageDescriptorStorageBuffers is 4, where 14 is needed",
        "its maxFragmentCombinedOutputResources is 4, where 7 is needed",
    ];
    assert_eq!(Vec::from_iter(problems(&least)), expected);
    assert_eq!(problems(&least_limits()).count(), 0);
}
