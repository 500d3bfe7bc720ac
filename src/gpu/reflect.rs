//! Reads a shader's stage, bindings, constants and inputs from its SPIR-V.

use ash::vk;
use spirq::{
    ReflectConfig,
    constant::ConstantValue,
    entry_point::{EntryPoint, ExecutionModel},
    spirv::{Dim, ExecutionMode},
    ty::{AccessType, DescriptorType, ScalarType, SpirvType, StructType, Type},
    var::Variable,
};

use super::{
    Binding, BindingKind,
    layout::BlockLayout,
    shader::{Module, VertexInput},
    spirv,
};

/// The error completes a sentence that begins with the shader's name.
type Reflected<T> = std::result::Result<T, String>;

impl Module {
    pub fn reflect(name: &str, spirv: &[u8]) -> Reflected<Self> {
        let not_spirv = |error: &dyn std::fmt::Display| format!("is not SPIR-V: {error}");
        let words = ash::util::read_spv(&mut std::io::Cursor::new(spirv)).map_err(|error| not_spirv(&error))?;
        let legible = spirv::for_reflection(&words).ok_or("is cut short")?;
        let entry_points = ReflectConfig::new().spv(legible).reflect().map_err(|error| not_spirv(&error))?;
        let entry = entry_points.iter().find(|entry| entry.name == "main").ok_or("has no entry point `main`")?;
        let mut module = Self {
            name: name.into(),
            words,
            stage: stage_of(entry)?,
            bindings: Vec::new(),
            constants: None,
            specialization: Vec::new(),
            vertex_inputs: Vec::new(),
            workgroup: workgroup_of(entry),
            #[cfg(feature = "hot-reload")]
            replacement: Default::default(),
        };
        entry.vars.iter().try_for_each(|variable| module.add(variable))?;
        let clash = module.bindings.iter().find_map(|one| module.bindings.iter().find_map(|other| one.clash(other)));
        clash.map_or(Ok(module), Err)
    }

    fn add(&mut self, variable: &Variable) -> Reflected<()> {
        let name = variable.name().unwrap_or_default().to_owned();
        match variable {
            Variable::Descriptor { desc_bind, desc_ty, ty, nbind: 1, .. } => {
                self.bindings.push(binding(name, desc_bind.into_inner(), desc_ty, ty, self.stage)?);
            }
            Variable::Descriptor { .. } => return Err(format!("binds `{name}` as an array of descriptors")),
            Variable::PushConstant { ty: Type::Struct(block), .. } => self.constants = Some(block_layout(block)),
            Variable::SpecConstant { spec_id, .. } => self.specialization.push((name, *spec_id)),
            Variable::Input { location, ty, .. } if self.stage == vk::ShaderStageFlags::VERTEX => {
                let format = vertex_format(ty).ok_or_else(|| format!("has a vertex input `{name}` of type {ty}"))?;
                self.vertex_inputs.push(VertexInput { name, location: location.loc(), format });
            }
            _ => {}
        }
        Ok(())
    }
}

fn stage_of(entry: &EntryPoint) -> Reflected<vk::ShaderStageFlags> {
    Ok(match entry.exec_model {
        ExecutionModel::Vertex => vk::ShaderStageFlags::VERTEX,
        ExecutionModel::TessellationControl => vk::ShaderStageFlags::TESSELLATION_CONTROL,
        ExecutionModel::TessellationEvaluation => vk::ShaderStageFlags::TESSELLATION_EVALUATION,
        ExecutionModel::Fragment => vk::ShaderStageFlags::FRAGMENT,
        ExecutionModel::GLCompute => vk::ShaderStageFlags::COMPUTE,
        other => return Err(format!("is of the unsupported stage {other:?}")),
    })
}

fn workgroup_of(entry: &EntryPoint) -> [u32; 3] {
    let is_size = |mode| matches!(mode, ExecutionMode::LocalSize | ExecutionMode::LocalSizeId);
    let size = entry.exec_modes.iter().find(|mode| is_size(mode.exec_mode));
    std::array::from_fn(|axis| match size.and_then(|mode| mode.operands.get(axis)).map(|operand| &operand.value) {
        Some(ConstantValue::U32(count)) => *count,
        Some(ConstantValue::Typeless(bytes)) => (**bytes).try_into().map_or(1, u32::from_le_bytes),
        _ => 1,
    })
}

fn binding(
    mut name: String,
    (set, slot): (u32, u32),
    descriptor: &DescriptorType,
    ty: &Type,
    stages: vk::ShaderStageFlags,
) -> Reflected<Binding> {
    let (kind, access) = match descriptor {
        DescriptorType::CombinedImageSampler() => (BindingKind::SampledImage, AccessType::ReadOnly),
        DescriptorType::SampledImage() => (BindingKind::FetchedImage, AccessType::ReadOnly),
        DescriptorType::StorageImage(access) => (BindingKind::StorageImage, *access),
        DescriptorType::UniformBuffer() => (BindingKind::UniformBuffer, AccessType::ReadOnly),
        DescriptorType::StorageBuffer(access) => (BindingKind::StorageBuffer, *access),
        other => return Err(format!("binds `{name}` as the unsupported kind {other:?}")),
    };
    let (dimension, is_array_image, block) = match ty {
        Type::CombinedImageSampler(image) => (image.sampled_image_ty.dim, image.sampled_image_ty.is_array, None),
        Type::SampledImage(image) => (image.dim, image.is_array, None),
        Type::StorageImage(image) => (image.dim, image.is_array, None),
        Type::Struct(block) => {
            // A block with no instance name goes by its first member.
            if name.is_empty() {
                name = block.members.first().and_then(|member| member.name.clone()).unwrap_or_default();
            }
            (Dim::Dim2D, false, Some(block_layout(block)))
        }
        other => return Err(format!("binds `{name}` as the unsupported type {other}")),
    };
    if name.is_empty() {
        return Err("has been stripped of its names".into());
    }
    let is_volume = dimension == Dim::Dim3D;
    if dimension != Dim::Dim2D && !is_volume {
        return Err(format!("binds `{name}` as an image that is neither two- nor three-dimensional"));
    }
    let (reads, writes) = (access != AccessType::WriteOnly, access != AccessType::ReadOnly);
    Ok(Binding { name, set, slot, kind, stages, reads, writes, is_array_image, is_volume, block })
}

fn block_layout(block: &StructType) -> BlockLayout {
    let fields = |of: &StructType| {
        of.members.iter().map(|member| (member.name.clone().unwrap_or_default(), member.offset.unwrap_or(0))).collect()
    };
    if let [only] = block.members.as_slice()
        && let Type::Array(array) = &only.ty
        && array.nelement.is_none()
    {
        let fields = if let Type::Struct(element) = &*array.element_ty { fields(element) } else { Vec::new() };
        return BlockLayout { size: array.stride.unwrap_or(0), is_array: true, fields, ..Default::default() };
    }
    BlockLayout { size: block.nbyte().unwrap_or(0), fields: fields(block), ..Default::default() }
}

fn vertex_format(ty: &Type) -> Option<vk::Format> {
    use vk::Format as F;
    let (scalar, count) = match ty {
        Type::Scalar(scalar) => (scalar, 1),
        Type::Vector(vector) => (&vector.scalar_ty, vector.nscalar),
        _ => return None,
    };
    let by_count = match scalar {
        ScalarType::Float { bits: 32 } => {
            [F::R32_SFLOAT, F::R32G32_SFLOAT, F::R32G32B32_SFLOAT, F::R32G32B32A32_SFLOAT]
        }
        ScalarType::Integer { bits: 32, is_signed: false } => {
            [F::R32_UINT, F::R32G32_UINT, F::R32G32B32_UINT, F::R32G32B32A32_UINT]
        }
        _ => return None,
    };
    by_count.get(count as usize - 1).copied()
}
