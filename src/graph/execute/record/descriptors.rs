//! Writes and binds a pass's descriptor sets and push constants.

use ash::vk;

use super::Recorder;
use crate::{
    gpu::{
        self, Binding, BindingKind, DRAW_SET, Described, Descriptor, PASS_SET, Pipeline, Program, Sampler, Subresources,
    },
    graph::{
        TextureSet,
        declare::Shading,
        shape::{Kind, Use},
    },
};

impl Recorder<'_> {
    /// Binds the pass's descriptor set and push constants.
    pub(super) fn bind_inputs(
        &mut self,
        point: vk::PipelineBindPoint,
        pipeline: Pipeline,
        uses: &[Use],
        shading: &Shading,
    ) -> gpu::Result<()> {
        let mut descriptors = Vec::with_capacity(shading.bound.len());
        for bound in &shading.bound {
            let used = &uses[bound.used];
            let content = match self.graph.shape.resources[used.resource].kind {
                Kind::Image(_) => {
                    let image = self.physical(used.resource).image();
                    self.image_descriptor(image, &used.part, self.layout(used), bound.sampler, bound.is_array_image)?
                }
                Kind::Buffer { .. } => self.bindable_span(used, bound.kind)?.into(),
            };
            descriptors.push(Descriptor { slot: bound.slot, kind: bound.kind, content });
        }
        if !descriptors.is_empty() {
            let set = self.slot.descriptor_set(pipeline.set_layouts[PASS_SET as usize], &descriptors)?;
            self.bind_set(point, pipeline, PASS_SET, set);
        }
        if !shading.constants.is_empty() {
            let stages = shading.pipeline.program.stages();
            // SAFETY: the layout has a range of just this size, for these very stages.
            unsafe {
                self.device.raw.cmd_push_constants(
                    self.recording.commands,
                    pipeline.layout,
                    stages,
                    0,
                    &shading.constants,
                )
            }
        }
        Ok(())
    }

    fn image_descriptor(
        &mut self,
        image: &gpu::Image,
        part: &Subresources,
        image_layout: vk::ImageLayout,
        sampler: Sampler,
        as_array: bool,
    ) -> gpu::Result<Described> {
        self.device.check_owns(&image.device, &image.name)?;
        image.check_sampler(sampler)?;
        let (sampler, image_view) = (self.samplers.get(sampler)?, image.view(part, as_array)?);
        Ok(Described::Image(sampler, image_view, image_layout))
    }

    fn bindable_span(&self, used: &Use, kind: BindingKind) -> gpu::Result<vk::DescriptorBufferInfo> {
        let (span, limits) = (self.physical(used.resource).span(), &self.device.adapter().limits);
        let most = if kind == BindingKind::UniformBuffer {
            limits.max_uniform_buffer_range
        } else {
            limits.max_storage_buffer_range
        };
        if span.range > most.into() {
            let problem = format!("is {} bytes, but this device binds at most {most}", span.range);
            return Err(gpu::Error::Resource {
                name: self.graph.shape.resources[used.resource].name.to_string(),
                problem,
            });
        }
        Ok(span)
    }

    pub(super) fn texture_set(
        &mut self,
        pipeline: Pipeline,
        program: &Program,
        textures: Option<&TextureSet>,
    ) -> gpu::Result<vk::DescriptorSet> {
        let mut descriptors = Vec::new();
        for binding in program.declarations().filter(|binding| binding.set == DRAW_SET) {
            if let Some(span) = textures.map(|set| self.uniforms(program, binding, set)).transpose()?.flatten() {
                descriptors.push(Descriptor { slot: binding.slot, kind: binding.kind, content: span.into() });
                continue;
            }
            let found = textures.and_then(|set| set.0.textures.iter().find(|texture| texture.0 == binding.name));
            let (_, texture, sampler) = found
                .filter(|it| binding.kind == BindingKind::SampledImage && it.1.0.desc.is_volume() == binding.is_volume)
                .ok_or_else(|| {
                    let problem = format!("uses `{}`, which is not among a draw's textures", binding.name);
                    gpu::Error::Shader { name: program.name(), problem }
                })?;
            let (image, layout) = (&texture.0, vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL);
            let content =
                self.image_descriptor(image, &image.desc.whole(), layout, *sampler, binding.is_array_image)?;
            descriptors.push(Descriptor { slot: binding.slot, kind: binding.kind, content });
        }
        self.slot.descriptor_set(pipeline.set_layouts[DRAW_SET as usize], &descriptors)
    }

    /// The set's data for `binding`, if that is a block that is only read and the set has some.
    fn uniforms(
        &self,
        program: &Program,
        binding: &Binding,
        set: &TextureSet,
    ) -> gpu::Result<Option<vk::DescriptorBufferInfo>> {
        let block = binding.block.as_ref().filter(|_| !binding.writes);
        let Some((block, index)) = block.zip(set.0.uniforms.iter().position(|it| it.0 == binding.name)) else {
            return Ok(None);
        };
        if let Some(mismatch) = block.mismatch(set.0.uniforms[index].1) {
            let problem = format!("does not match a draw's `{}`: {mismatch}", binding.name);
            return Err(gpu::Error::Shader { name: program.name(), problem });
        }
        let bytes = &self.graph.draw_uniforms[&(set.id(), index)];
        Ok(Some(vk::DescriptorBufferInfo {
            buffer: self.recording.uploads,
            offset: bytes.start,
            range: bytes.end - bytes.start,
        }))
    }

    pub(super) fn bind_set(
        &self,
        point: vk::PipelineBindPoint,
        pipeline: Pipeline,
        number: u32,
        set: vk::DescriptorSet,
    ) {
        // SAFETY: the set was allocated with this pipeline's layout for `number`.
        unsafe {
            self.device.raw.cmd_bind_descriptor_sets(
                self.recording.commands,
                point,
                pipeline.layout,
                number,
                &[set],
                &[],
            )
        }
    }
}
