//! A SPIR-V module together with what reflection says about it.

use std::sync::Arc;

use ash::vk;

use super::{Error, Result, layout::BlockLayout};

/// One compiled shader stage. Clones are cheap and share their pipelines, so load each shader once.
#[derive(Clone)]
pub struct Shader(pub(super) Arc<Module>);

impl Shader {
    /// Reads a SPIR-V module with an entry point called `main`.
    ///
    /// The module must be valid, as a compiler writes it, and keep its names (compile it unoptimised or
    /// with debug information), because passes bind by name.
    pub fn from_spirv(name: &str, spirv: &[u8]) -> Result<Self> {
        let module = Module::reflect(name, spirv).map_err(|problem| Error::Shader { name: name.into(), problem })?;
        Ok(Self(Arc::new(module)))
    }

    /// Itself, or what it has been reloaded as.
    pub(super) fn current(&self) -> Self {
        #[cfg(feature = "hot-reload")]
        if let Some(replacement) = &*super::lock(&self.0.replacement) {
            return replacement.clone();
        }
        self.clone()
    }

    /// Tells this shader and its clones from every other one alive.
    pub(super) fn id(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub(super) fn count(&self, kind: BindingKind) -> u32 {
        self.0.bindings.iter().filter(|binding| binding.kind == kind).count() as u32
    }

    /// Says which of a device's limits this stage is over, if any.
    pub(super) fn exceeded_limit(&self, limits: &vk::PhysicalDeviceLimits) -> Option<String> {
        let count = |kind| self.count(kind);
        let images = count(BindingKind::SampledImage) + count(BindingKind::FetchedImage);
        let needs = [
            ("sampled images", images, limits.max_per_stage_descriptor_sampled_images),
            ("samplers", count(BindingKind::SampledImage), limits.max_per_stage_descriptor_samplers),
            ("storage images", count(BindingKind::StorageImage), limits.max_per_stage_descriptor_storage_images),
            ("uniform buffers", count(BindingKind::UniformBuffer), limits.max_per_stage_descriptor_uniform_buffers),
            ("storage buffers", count(BindingKind::StorageBuffer), limits.max_per_stage_descriptor_storage_buffers),
            ("threads in a workgroup", self.0.workgroup.iter().product(), limits.max_compute_work_group_invocations),
        ];
        let (what, count, most) = needs.into_iter().find(|(_, count, most)| count > most)?;
        Some(format!("has {count} {what}, but this device takes at most {most}"))
    }
}

pub(super) struct Module {
    pub name: String,
    pub words: Vec<u32>,
    pub stage: vk::ShaderStageFlags,
    pub bindings: Vec<Binding>,
    pub constants: Option<BlockLayout>,
    /// Specialization constants by name.
    pub specialization: Vec<(String, u32)>,
    pub vertex_inputs: Vec<VertexInput>,
    pub workgroup: [u32; 3],
    #[cfg(feature = "hot-reload")]
    pub replacement: std::sync::Mutex<Option<Shader>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Binding {
    pub name: String,
    pub set: u32,
    pub slot: u32,
    pub kind: BindingKind,
    pub stages: vk::ShaderStageFlags,
    pub reads: bool,
    pub writes: bool,
    pub is_array_image: bool,
    pub is_volume: bool,
    /// Present for buffers.
    pub block: Option<BlockLayout>,
}

impl Binding {
    /// Two declarations must have the same place if they are the same thing, and only then.
    pub(super) fn clash(&self, other: &Self) -> Option<String> {
        let (same_place, same_thing) =
            ((self.set, self.slot) == (other.set, other.slot), self.kind == other.kind && self.name == other.name);
        (same_place != same_thing)
            .then(|| format!("declares `{}` and `{}` with clashing names or bindings", self.name, other.name))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BindingKind {
    SampledImage,
    /// A `texture2D`, which is only fetched from and so takes no sampler.
    FetchedImage,
    StorageImage,
    UniformBuffer,
    StorageBuffer,
}

impl BindingKind {
    pub fn raw(self) -> vk::DescriptorType {
        match self {
            Self::FetchedImage => vk::DescriptorType::SAMPLED_IMAGE,
            Self::SampledImage => vk::DescriptorType::COMBINED_IMAGE_SAMPLER,
            Self::StorageImage => vk::DescriptorType::STORAGE_IMAGE,
            Self::UniformBuffer => vk::DescriptorType::UNIFORM_BUFFER,
            Self::StorageBuffer => vk::DescriptorType::STORAGE_BUFFER,
        }
    }
}

pub(super) struct VertexInput {
    pub name: String,
    pub location: u32,
    pub format: vk::Format,
}
