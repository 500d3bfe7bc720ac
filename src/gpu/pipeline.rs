//! A pipeline, built from its shaders' reflection.

use std::sync::Arc;

use ash::vk;

use super::{DRAW_SET, Device, Error, Format, Layout, PASS_SET, Program, Result, owned::Owned};

/// Vertices come from this binding, instances from the next.
pub(crate) const VERTEX_BINDING: u32 = 0;
pub(crate) const INSTANCE_BINDING: u32 = 1;

/// How a fragment's colour meets what the target already holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blend {
    /// The fragment replaces it.
    #[default]
    Replace,
    /// The fragment, premultiplied by its alpha, is laid over it.
    Over,
    /// The fragment, premultiplied by its alpha, is laid under it.
    Under,
    /// The fragment is added to it.
    Add,
    /// Each channel of the fragment covers that share of what is left below 1, as filters laid over each other do.
    Screen,
}

/// What a draw's elements make up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Topology {
    /// Each three a triangle.
    #[default]
    Triangles,
    /// Each two a line, one pixel wide.
    Lines,
    /// Each a point. The vertex shader must set `gl_PointSize`.
    Points,
}

/// Depth is reversed everywhere: greater is nearer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DepthMode {
    Test,
    /// Passes where something nearer has been drawn.
    TestHidden,
    TestAndWrite,
}

/// The fixed-function state of a graphics pipeline. Viewport, scissor and culling are dynamic.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct RasterState {
    pub colors: Vec<Format>,
    pub depth: Option<(Format, DepthMode)>,
    pub blend: Blend,
    pub clamps_depth: bool,
    pub topology: Topology,
    pub vertices: Option<Layout>,
    pub instances: Option<Layout>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct PipelineKey {
    pub program: Program,
    /// Specialization constants: id and value.
    pub specialization: Vec<(u32, u32)>,
    /// Unused by a compute pipeline.
    pub raster: RasterState,
}

impl PipelineKey {
    /// Its shaders, and the values of their specialization constants.
    pub fn name(&self) -> String {
        format!("{} {:?}", self.program.name(), self.specialization.iter().map(|it| it.1).collect::<Vec<_>>())
    }
}

/// The handles that recording needs. They live as long as the cache that gave them.
#[derive(Clone, Copy)]
pub(crate) struct Pipeline {
    pub raw: vk::Pipeline,
    pub layout: vk::PipelineLayout,
    pub set_layouts: [vk::DescriptorSetLayout; 2],
}

/// What all the pipelines of one program share.
pub(super) struct Linked {
    modules: Vec<Owned<vk::ShaderModule>>,
    pub set_layouts: [Owned<vk::DescriptorSetLayout>; 2],
    pub layout: Owned<vk::PipelineLayout>,
}

impl Linked {
    pub fn new(device: &Arc<Device>, program: &Program) -> Result<Self> {
        let name = program.name();
        if is_tessellated(program) && !device.adapter().has_tessellation {
            return Err(Error::Shader { name, problem: "needs tessellation, which this device lacks".into() });
        }
        if let Some(problem) = program.shaders.iter().find_map(|shader| shader.exceeded_limit(&device.adapter().limits))
        {
            return Err(Error::Shader { name, problem });
        }
        let modules = program.shaders.iter().map(|shader| {
            let lowered = device.adapter().lowering.and_then(|lowering| lowering.apply(&shader.0.words));
            let words = lowered.as_ref().unwrap_or(&shader.0.words);
            let rewritten = device.adapter().is_validated.then(|| super::spirv::for_validation(words)).flatten();
            let info = vk::ShaderModuleCreateInfo::default().code(rewritten.as_ref().unwrap_or(words));
            // SAFETY: `Shader::from_spirv` takes only compiled SPIR-V.
            Owned::new(device, &shader.0.name, unsafe { device.raw.create_shader_module(&info, None) })
        });
        let set_layout = |set| {
            let bindings = program.set_layout(set);
            let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
            // SAFETY: `Program::link` has checked that no two bindings share a slot.
            Owned::new(device, &format!("{name} set {set}"), unsafe {
                device.raw.create_descriptor_set_layout(&info, None)
            })
        };
        let set_layouts = [set_layout(PASS_SET)?, set_layout(DRAW_SET)?];
        let raw_layouts = set_layouts.each_ref().map(|layout| layout.raw);
        let size = program.constant_bytes() as u32;
        let ranges = (size > 0).then_some(vk::PushConstantRange { stage_flags: program.stages(), offset: 0, size });
        let info =
            vk::PipelineLayoutCreateInfo::default().set_layouts(&raw_layouts).push_constant_ranges(ranges.as_slice());
        // SAFETY: the set layouts are alive, and a pass refuses constants beyond the guaranteed limit.
        let layout = Owned::new(device, &name, unsafe { device.raw.create_pipeline_layout(&info, None) })?;
        Ok(Self { modules: modules.collect::<Result<_>>()?, set_layouts, layout })
    }
}

fn cache_of(device: &Device) -> vk::PipelineCache {
    device.pipeline_cache.as_ref().map_or_else(vk::PipelineCache::null, |cache| cache.raw)
}

fn flags_for(device: &Device) -> vk::PipelineCreateFlags {
    let wanted = device.adapter().has_executable_statistics;
    if wanted { vk::PipelineCreateFlags::CAPTURE_STATISTICS_KHR } else { vk::PipelineCreateFlags::empty() }
}

fn is_tessellated(program: &Program) -> bool {
    program.stages().contains(vk::ShaderStageFlags::TESSELLATION_CONTROL)
}

pub(super) fn build(device: &Arc<Device>, key: &PipelineKey, linked: &Linked) -> Result<Owned<vk::Pipeline>> {
    let cannot_blend =
        |format: &&Format| !device.format_features(**format).contains(vk::FormatFeatureFlags::COLOR_ATTACHMENT_BLEND);
    if let Some(format) = key.raster.colors.iter().find(cannot_blend).filter(|_| key.raster.blend != Blend::Replace) {
        return Err(Error::Shader {
            name: key.program.name(),
            problem: format!("blends into {format:?}, which this device cannot do"),
        });
    }
    let values: Vec<u32> = key.specialization.iter().map(|constant| constant.1).collect();
    let entries: Vec<_> = (0..)
        .zip(&key.specialization)
        .map(|(index, constant)| vk::SpecializationMapEntry { constant_id: constant.0, offset: index * 4, size: 4 })
        .collect();
    let specialization = vk::SpecializationInfo::default().map_entries(&entries).data(bytemuck::cast_slice(&values));
    let stages: Vec<_> = (key.program.shaders.iter().zip(&linked.modules))
        .map(|(shader, module)| {
            let stage = vk::PipelineShaderStageCreateInfo::default().stage(shader.0.stage).module(module.raw);
            stage.name(c"main").specialization_info(&specialization)
        })
        .collect();
    let created = if key.program.stages() == vk::ShaderStageFlags::COMPUTE {
        let info = vk::ComputePipelineCreateInfo::default()
            .flags(flags_for(device))
            .stage(stages[0])
            .layout(linked.layout.raw);
        // SAFETY: the layout was reflected from this very shader.
        unsafe { device.raw.create_compute_pipelines(cache_of(device), &[info], None) }
    } else {
        build_graphics(device, key, &stages, &vertex_attributes(key)?, linked.layout.raw)
    };
    Owned::new(device, &key.name(), created.map(|pipelines| pipelines[0]).map_err(|(_, result)| result))
}

/// Feeds each vertex input `in_x` from the field `x` of the vertex or, failing that, of the instance.
fn vertex_attributes(key: &PipelineKey) -> Result<Vec<vk::VertexInputAttributeDescription>> {
    let sources = [(VERTEX_BINDING, key.raster.vertices), (INSTANCE_BINDING, key.raster.instances)];
    let inputs = key.program.shaders.iter().flat_map(|shader| &shader.0.vertex_inputs);
    inputs
        .map(|input| {
            let field = input.name.strip_prefix("in_").unwrap_or(&input.name);
            let found =
                sources.iter().find_map(|(binding, layout)| Some((*binding, (*layout)?.offset_of(field)? as u32)));
            let (binding, offset) = found.ok_or_else(|| Error::Shader {
                name: key.program.name(),
                problem: format!("reads `{}`, but neither vertices nor instances have a field `{field}`", input.name),
            })?;
            Ok(vk::VertexInputAttributeDescription { location: input.location, binding, format: input.format, offset })
        })
        .collect()
}

fn build_graphics(
    device: &Device,
    key: &PipelineKey,
    stages: &[vk::PipelineShaderStageCreateInfo<'_>],
    attributes: &[vk::VertexInputAttributeDescription],
    layout: vk::PipelineLayout,
) -> std::result::Result<Vec<vk::Pipeline>, (Vec<vk::Pipeline>, vk::Result)> {
    let raster = &key.raster;
    let buffers: Vec<_> = [
        (VERTEX_BINDING, raster.vertices, vk::VertexInputRate::VERTEX),
        (INSTANCE_BINDING, raster.instances, vk::VertexInputRate::INSTANCE),
    ]
    .into_iter()
    .filter_map(|(binding, layout, input_rate)| {
        Some(vk::VertexInputBindingDescription { binding, stride: layout?.size as u32, input_rate })
    })
    .collect();
    let vertex_input = vk::PipelineVertexInputStateCreateInfo::default()
        .vertex_binding_descriptions(&buffers)
        .vertex_attribute_descriptions(attributes);
    let topology = match raster.topology {
        _ if is_tessellated(&key.program) => vk::PrimitiveTopology::PATCH_LIST,
        Topology::Triangles => vk::PrimitiveTopology::TRIANGLE_LIST,
        Topology::Lines => vk::PrimitiveTopology::LINE_LIST,
        Topology::Points => vk::PrimitiveTopology::POINT_LIST,
    };
    let assembly = vk::PipelineInputAssemblyStateCreateInfo::default().topology(topology);
    let tessellation = vk::PipelineTessellationStateCreateInfo::default().patch_control_points(1);
    let viewport = vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
    let rasterization =
        vk::PipelineRasterizationStateCreateInfo::default().depth_clamp_enable(raster.clamps_depth).line_width(1.0);
    let multisample =
        vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(vk::SampleCountFlags::TYPE_1);
    let depth = vk::PipelineDepthStencilStateCreateInfo::default()
        .depth_test_enable(raster.depth.is_some())
        .depth_write_enable(matches!(raster.depth, Some((_, DepthMode::TestAndWrite))))
        .depth_compare_op(match raster.depth {
            Some((_, DepthMode::TestHidden)) => vk::CompareOp::LESS,
            _ => vk::CompareOp::GREATER_OR_EQUAL,
        });
    let blends = vec![blend_state(raster.blend); raster.colors.len()];
    let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blends);
    let dynamic = vk::PipelineDynamicStateCreateInfo::default().dynamic_states(&[
        vk::DynamicState::VIEWPORT,
        vk::DynamicState::SCISSOR,
        vk::DynamicState::CULL_MODE,
        vk::DynamicState::FRONT_FACE,
    ]);
    let mut rendering = vk::PipelineRenderingCreateInfo::default()
        .color_attachment_formats(&raster.colors)
        .depth_attachment_format(raster.depth.map_or(Format::UNDEFINED, |(format, _)| format));
    let info = vk::GraphicsPipelineCreateInfo::default()
        .flags(flags_for(device))
        .stages(stages)
        .vertex_input_state(&vertex_input)
        .input_assembly_state(&assembly)
        .tessellation_state(&tessellation)
        .viewport_state(&viewport)
        .rasterization_state(&rasterization)
        .multisample_state(&multisample)
        .depth_stencil_state(&depth)
        .color_blend_state(&blend)
        .dynamic_state(&dynamic)
        .layout(layout)
        .push_next(&mut rendering);
    // SAFETY: the layout and attributes were reflected from these very shaders.
    unsafe { device.raw.create_graphics_pipelines(cache_of(device), &[info], None) }
}

fn blend_state(blend: Blend) -> vk::PipelineColorBlendAttachmentState {
    let (added, kept) = match blend {
        Blend::Over => (vk::BlendFactor::ONE, vk::BlendFactor::ONE_MINUS_SRC_ALPHA),
        Blend::Under => (vk::BlendFactor::ONE_MINUS_DST_ALPHA, vk::BlendFactor::ONE),
        Blend::Screen => (vk::BlendFactor::ONE, vk::BlendFactor::ONE_MINUS_SRC_COLOR),
        Blend::Replace | Blend::Add => (vk::BlendFactor::ONE, vk::BlendFactor::ONE),
    };
    vk::PipelineColorBlendAttachmentState::default()
        .color_write_mask(vk::ColorComponentFlags::RGBA)
        .blend_enable(blend != Blend::Replace)
        .src_color_blend_factor(added)
        .src_alpha_blend_factor(added)
        .dst_color_blend_factor(kept)
        .dst_alpha_blend_factor(kept)
}
