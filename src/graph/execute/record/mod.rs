//! Records a plan into a command buffer and submits it.
//!
//! The `unsafe` blocks here all rest on the same facts. The command buffer is being recorded. The graph
//! and `resources` keep every object alive until after the submission. The declarations have been
//! checked against the shaders, and the plan has put each image in the layout that its use names.
#![allow(unsafe_code)]

mod descriptors;
mod indirect;
mod queries;
mod transfer;

use std::{collections::hash_map::Entry, time::Instant};

use ash::vk;
use foldhash::HashMap;

use super::{Physical, barrier::Batch, plans::Prepared};
use crate::{
    gpu::{self, DRAW_SET, Device, FrameSlot, Pipelines, Recording, Samplers},
    graph::{
        Cull, Draw, Error, Graph, Graphics, TextureSet,
        compile::{Barrier, Operations},
        declare::{Backing, Groups, Shading, Work, rectangle},
        shape::Use,
    },
};

pub(super) struct Recorder<'a> {
    pub device: &'a Device,
    pub graph: &'a Graph,
    pub resources: &'a [Option<Physical>],
    pub recording: Recording,
    pub slot: &'a mut FrameSlot,
    pub pipelines: &'a mut Pipelines,
    pub samplers: &'a mut Samplers,
    /// Whether each pass has a pair of timestamps, or the frame has one.
    pub times_passes: bool,
    pub draw_calls: u32,
}

/// What the last draw of a pass has left set.
#[derive(Default)]
struct DrawState {
    faces: Option<(vk::CullModeFlags, vk::FrontFace)>,
    scissor: Option<vk::Rect2D>,
    indices: Option<vk::Buffer>,
    vertices: Option<(vk::Buffer, u64)>,
    /// The pass's own vertex buffer.
    shared_vertices: Option<(vk::Buffer, u64)>,
    /// The pass's commands and counts.
    arguments: [vk::DescriptorBufferInfo; 2],
}

impl<'a> Recorder<'a> {
    /// Returns the number of draw calls, and when the recording ended and the submission began.
    pub fn run(mut self, prepared: &Prepared<'_>) -> Result<(u32, Instant), Error> {
        let (plan, device) = (prepared.plan, self.device);
        if prepared.follows_another_plan {
            self.batch(&Batch::everything());
        }
        self.frame_timestamp(0);
        let mut statistics_queries = 0..;
        for (index, step) in (0..).zip(&plan.steps) {
            let pass = &self.graph.shape.passes[step.pass];
            // SAFETY: see the module's header.
            let _label = unsafe { device.label(self.recording.commands, &pass.name) };
            self.pass_timestamp(index * 2);
            self.fill_with_garbage(prepared, index as usize);
            self.barriers(&step.barriers);
            let counting = self.begin_counting(pass.kind, &mut statistics_queries);
            match &self.graph.work[step.pass] {
                Work::Dispatch { shading, groups } => self.dispatch(&pass.uses, shading, *groups),
                Work::Draw { shading, graphics } => self.render(&pass.uses, &step.operations, shading, graphics),
                Work::Clear => {
                    self.clear(&pass.uses[0]);
                    Ok(())
                }
                Work::Copy(area) => {
                    self.copy(&pass.uses[0], &pass.uses[1], *area);
                    Ok(())
                }
            }
            .map_err(|cause| Error::Pass { pass: pass.name.to_string(), cause })?;
            self.end_counting(counting);
            self.pass_timestamp(index * 2 + 1);
        }
        self.frame_timestamp(1);
        self.barriers(&plan.closing_barriers);
        let presents = self.graph.backings.iter().find_map(|backing| match backing {
            Backing::Swapchain(acquired) => Some(acquired),
            _ => None,
        });
        let recorded = Instant::now();
        // SAFETY: see the module's header.
        unsafe { self.slot.submit(presents) }?;
        Ok((self.draw_calls, recorded))
    }

    fn physical(&self, resource: usize) -> &'a Physical {
        self.resources[resource].as_ref().expect("the plan places every transient that a step uses")
    }

    fn layout(&self, used: &Use) -> vk::ImageLayout {
        used.access.layout(&self.graph.shape.resources[used.resource].kind)
    }

    fn barriers(&self, barriers: &[Barrier]) {
        self.batch(&Batch::new(barriers, self.device.adapter().is_validated, |resource| self.physical(resource)));
    }

    fn batch(&self, batch: &Batch) {
        if let Some(dependency) = batch.dependency() {
            // SAFETY: see the module's header.
            unsafe { self.device.raw.cmd_pipeline_barrier2(self.recording.commands, &dependency) }
        }
    }

    fn dispatch(&mut self, uses: &[Use], shading: &Shading, groups: Groups) -> gpu::Result<()> {
        let groups = match groups {
            Groups::Given(groups) => groups,
            Groups::InBuffer(used) => return self.dispatch_indirect(uses, shading, used),
        };
        let most = self.device.adapter().limits.max_compute_work_group_count;
        if groups.iter().zip(most).any(|(count, most)| *count > most) {
            let problem = format!("is dispatched in {groups:?} workgroups, but this device takes at most {most:?}");
            return Err(gpu::Error::Shader { name: shading.pipeline.program.name(), problem });
        }
        let pipeline = self.pipelines.get(&shading.pipeline)?;
        if groups.contains(&0) {
            return Ok(());
        }
        self.bind_inputs(vk::PipelineBindPoint::COMPUTE, pipeline, uses, shading)?;
        // SAFETY: see the module's header.
        unsafe {
            self.device.raw.cmd_bind_pipeline(self.recording.commands, vk::PipelineBindPoint::COMPUTE, pipeline.raw);
            self.device.raw.cmd_dispatch(self.recording.commands, groups[0], groups[1], groups[2]);
        }
        Ok(())
    }

    fn render(
        &mut self,
        uses: &[Use],
        operations: &[Operations],
        shading: &Shading,
        graphics: &Graphics,
    ) -> gpu::Result<()> {
        let attachment = |&index: &usize| {
            let used = &uses[index];
            Ok(vk::RenderingAttachmentInfo::default()
                .image_view(self.physical(used.resource).image().view(&used.part, false)?)
                .image_layout(self.layout(used))
                .load_op(operations[index].load)
                .store_op(operations[index].store))
        };
        let colors = graphics.colors.iter().map(attachment).collect::<gpu::Result<Vec<_>>>()?;
        let depth = graphics.depth.as_ref().map(attachment).transpose()?;
        let size = graphics.size;
        let area = graphics.area.unwrap_or(vk::Extent2D { width: size.x, height: size.y }.into());
        let mut info = vk::RenderingInfo::default().render_area(area).layer_count(1).color_attachments(&colors);
        if let Some(depth) = &depth {
            info = info.depth_attachment(depth);
        }
        let viewport = vk::Viewport::default().width(size.x as f32).height(size.y as f32).max_depth(1.0);
        let (device, commands) = (&self.device.raw, self.recording.commands);
        // SAFETY: see the module's header.
        unsafe {
            device.cmd_begin_rendering(commands, &info);
            if graphics.resets_depth {
                let depth = vk::ClearAttachment::default().aspect_mask(vk::ImageAspectFlags::DEPTH);
                device.cmd_clear_attachments(commands, &[depth], &[vk::ClearRect::default().rect(area).layer_count(1)]);
            }
            device.cmd_set_viewport(commands, 0, &[viewport]);
            if let Some(span) = graphics.instances.map(|index| self.physical(uses[index].resource).span()) {
                device.cmd_bind_vertex_buffers(commands, gpu::INSTANCE_BINDING, &[span.buffer], &[span.offset]);
            }
        }
        self.draws(uses, shading, graphics, area)?;
        // SAFETY: rendering was begun above.
        unsafe { device.cmd_end_rendering(commands) };
        Ok(())
    }

    /// Binds only what changes from one draw to the next.
    fn draws(&mut self, uses: &[Use], shading: &Shading, graphics: &Graphics, area: vk::Rect2D) -> gpu::Result<()> {
        let (point, program) = (vk::PipelineBindPoint::GRAPHICS, &shading.pipeline.program);
        let variant_id = program.specialization_id("VARIANT");
        let has_draw_set = program.declarations().any(|binding| binding.set == DRAW_SET);
        let variant = |draw: &Draw| {
            let layout = draw.geometry.as_ref().filter(|_| draw.first_vertex.is_none()).map(|it| it.layout);
            (variant_id.zip(Some(draw.variant)), layout, draw.topology)
        };
        let textures = |draw: &Draw| draw.textures.as_ref().map(TextureSet::id);
        let (mut texture_sets, mut state) = (HashMap::default(), DrawState::default());
        let shared = graphics.vertices.map(|index| self.physical(uses[index].resource).span());
        state.shared_vertices = shared.map(|span| (span.buffer, span.offset));
        state.arguments = [graphics.commands, graphics.counts]
            .map(|it| it.map(|(used, _)| self.physical(uses[used].resource).span()).unwrap_or_default());
        let (mut key, mut bound_set) = (None, None);
        for (index, run) in graphics.draws.chunk_by(|one, next| variant(one) == variant(next)).enumerate() {
            let key = key.get_or_insert_with(|| shading.pipeline.clone());
            shading.adapt(key, variant_id, &run[0]);
            let pipeline = self.pipelines.get(key)?;
            // SAFETY: see the module's header.
            unsafe { self.device.raw.cmd_bind_pipeline(self.recording.commands, point, pipeline.raw) };
            // Variants share one layout, so these bindings outlast a change of pipeline.
            if index == 0 {
                self.bind_inputs(point, pipeline, uses, shading)?;
            }
            for run in run.chunk_by(|one, next| textures(one) == textures(next)) {
                if has_draw_set {
                    let set = match texture_sets.entry(textures(&run[0])) {
                        Entry::Occupied(known) => *known.get(),
                        Entry::Vacant(place) => {
                            *place.insert(self.texture_set(pipeline, program, run[0].textures.as_ref())?)
                        }
                    };
                    if bound_set.replace(set) != Some(set) {
                        self.bind_set(point, pipeline, DRAW_SET, set);
                    }
                }
                run.iter().try_for_each(|draw| self.draw(draw, area, &mut state))?;
            }
        }
        Ok(())
    }

    fn draw(&mut self, draw: &Draw, area: vk::Rect2D, state: &mut DrawState) -> gpu::Result<()> {
        draw.geometry
            .iter()
            .try_for_each(|geometry| self.device.check_owns(geometry.buffer.device(), "a draw's geometry"))?;
        let (device, commands) = (&self.device.raw, self.recording.commands);
        let (count, instance_count) = (draw.elements.len() as u32, draw.instances.len() as u32);
        let cull = if draw.cull == Cull::Back { vk::CullModeFlags::BACK } else { vk::CullModeFlags::NONE };
        let front = if draw.mirrored { vk::FrontFace::CLOCKWISE } else { vk::FrontFace::COUNTER_CLOCKWISE };
        let scissor = draw.scissor.map_or(area, rectangle);
        self.draw_calls += 1;
        // SAFETY: the indices were checked against the geometry; for the rest, see the module's header.
        unsafe {
            if state.faces.replace((cull, front)) != Some((cull, front)) {
                device.cmd_set_cull_mode(commands, cull);
                device.cmd_set_front_face(commands, front);
            }
            if state.scissor.replace(scissor) != Some(scissor) {
                device.cmd_set_scissor(commands, 0, &[scissor]);
            }
            let Some(geometry) = &draw.geometry else {
                device.cmd_draw(commands, count, instance_count, draw.elements.start, draw.instances.start);
                return Ok(());
            };
            let buffer = geometry.buffer.raw();
            let vertices = draw.first_vertex.and(state.shared_vertices).unwrap_or((buffer, geometry.vertex_offset));
            if state.vertices.replace(vertices) != Some(vertices) {
                device.cmd_bind_vertex_buffers(commands, gpu::VERTEX_BINDING, &[vertices.0], &[vertices.1]);
            }
            if state.indices.replace(buffer) != Some(buffer) {
                device.cmd_bind_index_buffer(commands, buffer, 0, vk::IndexType::UINT32);
            }
            if let Some(indirect) = &draw.indirect {
                self.draw_indirect(indirect, state.arguments);
                return Ok(());
            }
            let base = draw.first_vertex.unwrap_or(0).cast_signed();
            device.cmd_draw_indexed(commands, count, instance_count, draw.elements.start, base, draw.instances.start);
        }
        Ok(())
    }
}
