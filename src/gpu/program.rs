//! The shader stages of one pass, and the interface that they present together.

use std::hash::{Hash, Hasher};

use ash::vk;

use super::{Binding, Error, Result, Shader, layout::BlockLayout};

/// The descriptor set that holds what a pass binds.
pub(crate) const PASS_SET: u32 = 0;
/// The descriptor set that holds each draw's own textures.
pub(crate) const DRAW_SET: u32 = 1;

#[derive(Clone, Default)]
pub(crate) struct Program {
    pub(super) shaders: Vec<Shader>,
}

impl Program {
    /// Checks that the stages make a compute or a graphics pipeline and agree about what they share.
    pub fn link(shaders: &[&Shader], is_compute: bool) -> Result<Self> {
        let program = Self { shaders: shaders.iter().map(|shader| shader.current()).collect() };
        let fail = |problem| Err(Error::Shader { name: program.name(), problem });
        let (needed, word) = if is_compute {
            (vk::ShaderStageFlags::COMPUTE, "compute")
        } else {
            (vk::ShaderStageFlags::VERTEX, "graphics")
        };
        let stages = program.stages();
        if !stages.contains(needed)
            || stages.as_raw().count_ones() as usize != shaders.len()
            || stages.contains(vk::ShaderStageFlags::COMPUTE) != is_compute
            || stages.contains(vk::ShaderStageFlags::TESSELLATION_CONTROL)
                != stages.contains(vk::ShaderStageFlags::TESSELLATION_EVALUATION)
        {
            return fail(format!("does not have the stages of a {word} pipeline"));
        }
        if let Some(one) = program.declarations().find(|binding| binding.set > DRAW_SET) {
            return fail(format!("puts `{}` in set {}; only sets 0 and 1 exist", one.name, one.set));
        }
        for (index, shader) in program.shaders.iter().enumerate() {
            let later = || program.shaders[index + 1..].iter().flat_map(|shader| &shader.0.bindings);
            if let Some(problem) = shader.0.bindings.iter().find_map(|one| later().find_map(|other| one.clash(other))) {
                return fail(problem);
            }
        }
        Ok(program)
    }

    pub fn name(&self) -> String {
        self.shaders.iter().map(|shader| shader.0.name.as_str()).collect::<Vec<_>>().join(" + ")
    }

    pub fn stages(&self) -> vk::ShaderStageFlags {
        self.shaders.iter().fold(Default::default(), |stages, shader| stages | shader.0.stage)
    }

    /// Every binding as each stage declares it, so one that two stages share comes twice.
    pub fn declarations(&self) -> impl Iterator<Item = &Binding> {
        self.shaders.iter().flat_map(|shader| &shader.0.bindings)
    }

    /// The bindings of `set`, each once, with all the stages that use it.
    pub(super) fn set_layout(&self, set: u32) -> Vec<vk::DescriptorSetLayoutBinding<'static>> {
        let mut merged: Vec<vk::DescriptorSetLayoutBinding<'_>> = Vec::new();
        for binding in self.declarations().filter(|binding| binding.set == set) {
            match merged.iter_mut().find(|known| known.binding == binding.slot) {
                Some(known) => known.stage_flags |= binding.stages,
                None => merged.push(
                    vk::DescriptorSetLayoutBinding::default()
                        .binding(binding.slot)
                        .descriptor_type(binding.kind.raw())
                        .descriptor_count(1)
                        .stage_flags(binding.stages),
                ),
            }
        }
        merged
    }

    /// The push-constant block of each stage that has one.
    pub fn constants(&self) -> impl Iterator<Item = &BlockLayout> {
        self.shaders.iter().filter_map(|shader| shader.0.constants.as_ref())
    }

    pub fn constant_bytes(&self) -> usize {
        self.constants().map(|block| block.size).max().unwrap_or(0)
    }

    /// The id of the specialization constant called `name`.
    pub fn specialization_id(&self, name: &str) -> Option<u32> {
        self.shaders
            .iter()
            .flat_map(|shader| &shader.0.specialization)
            .find(|constant| constant.0 == name)
            .map(|constant| constant.1)
    }

    pub fn workgroup(&self) -> [u32; 3] {
        self.shaders.first().map_or([1; 3], |shader| shader.0.workgroup)
    }
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        self.shaders.iter().map(Shader::id).eq(other.shaders.iter().map(Shader::id))
    }
}

impl Eq for Program {}

impl Hash for Program {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.shaders.iter().for_each(|shader| shader.id().hash(state));
    }
}
