//! Data that is uploaded once and never changes: textures and geometry.
//!
//! An upload is submitted at once, and waited for only when staging memory piles up. Its closing barrier makes the data
//! visible to all later work, which is why the frame graph needs none for these resources.

use std::sync::{Arc, atomic::Ordering};

use ash::vk;
use gpu_allocator::MemoryLocation;

use super::{Buffer, Device, Error, Image, ImageDesc, Layout, Result, ShaderData, commands::Commands};

/// About the most that one submission stages, and that may pile up before an upload waits.
const BATCH_BYTES: u64 = 32 << 20;

/// A read-only image on the device. Clones share it.
#[derive(Clone)]
pub struct Texture(pub(crate) Arc<Image>);

impl Texture {
    /// Uploads `texels`: every mip level from the largest down, each with all its layers, tightly packed.
    /// A BC4 texture reads as grey.
    pub fn new(device: &Arc<Device>, name: &str, desc: ImageDesc, texels: &[u8]) -> Result<Self> {
        Self::from_parts(device, name, desc, &[texels])
    }

    /// The same from bytes that are not side by side. No part may end within a layer.
    pub(crate) fn from_parts(device: &Arc<Device>, name: &str, desc: ImageDesc, parts: &[&[u8]]) -> Result<Self> {
        if device.only_compiles {
            return Ok(Self(Arc::new(Image::borrowed(device, name, desc, vk::Image::null()))));
        }
        let image = Image::new(device, name, desc, vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST)?;
        let batches = batches(desc, parts).map_err(|problem| Error::Resource { name: name.into(), problem })?;
        let whole =
            vk::ImageMemoryBarrier2::default().image(image.raw).subresource_range(desc.raw_range(&desc.whole()));
        let before = [whole
            .dst_stage_mask(vk::PipelineStageFlags2::COPY)
            .dst_access_mask(vk::AccessFlags2::TRANSFER_WRITE)
            .new_layout(vk::ImageLayout::TRANSFER_DST_OPTIMAL)];
        let after = [whole
            .src_stage_mask(vk::PipelineStageFlags2::COPY)
            .src_access_mask(vk::AccessFlags2::TRANSFER_WRITE)
            .dst_stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)
            .dst_access_mask(vk::AccessFlags2::SHADER_SAMPLED_READ)
            .old_layout(vk::ImageLayout::TRANSFER_DST_OPTIMAL)
            .new_layout(vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL)];
        for (index, Batch { bytes, regions }) in batches.iter().enumerate() {
            let barriers =
                |all, is_due| vk::DependencyInfo::default().image_memory_barriers(if is_due { all } else { &[] });
            // SAFETY: the regions cover exactly the staged bytes and lie in the image, which outlives the submission.
            upload(device, name, bytes, |commands, staging| unsafe {
                let layout = vk::ImageLayout::TRANSFER_DST_OPTIMAL;
                device.raw.cmd_pipeline_barrier2(commands, &barriers(&before[..], index == 0));
                device.raw.cmd_copy_buffer_to_image(commands, staging, image.raw, layout, regions);
                device.raw.cmd_pipeline_barrier2(commands, &barriers(&after[..], index + 1 == batches.len()));
            })?;
        }
        Ok(Self(Arc::new(image)))
    }
}

/// What one submission copies into a texture.
#[derive(Default)]
struct Batch<'a> {
    bytes: Vec<&'a [u8]>,
    regions: Vec<vk::BufferImageCopy>,
}

fn batches<'a>(desc: ImageDesc, parts: &[&'a [u8]]) -> std::result::Result<Vec<Batch<'a>>, String> {
    let sizes: Option<Vec<_>> = (0..desc.mips).map(|mip| desc.level_bytes(mip)).collect();
    let sizes = sizes.ok_or_else(|| format!("cannot be uploaded as {:?}", desc.format))?;
    let (length, given) = (sizes.iter().sum::<u64>() * u64::from(desc.layers), total_length(parts));
    if length != given {
        return Err(format!("takes {length} bytes, but {given} were given"));
    }
    let (mut batches, mut parts, mut rest) = (vec![Batch::default()], parts.iter(), &[][..]);
    for (mip, layer) in (0..desc.mips).flat_map(|mip| (0..desc.layers).map(move |layer| (mip, layer))) {
        rest = if rest.is_empty() { parts.next().unwrap_or(&rest) } else { rest };
        let mut level = rest.split_off(..sizes[mip as usize] as usize).ok_or("has a part that ends within a layer")?;
        let height = desc.mip_size(mip).y;
        // Whole rows of blocks, for the compressed formats.
        let rows = if desc.is_volume() { height } else { (BATCH_BYTES / desc.rows_bytes(mip, 4)).max(1) as u32 * 4 };
        for top in (0..height).step_by(rows as usize) {
            let mut region = desc.copy_region(mip, layer..layer + 1, 0);
            (region.image_offset.y, region.image_extent.height) = (top as i32, rows.min(height - top));
            let band = level.split_off(..desc.rows_bytes(mip, region.image_extent.height) as usize).unwrap_or_default();
            if batches.last().is_some_and(|last| total_length(&last.bytes) > BATCH_BYTES / 2) && band.len() > 1 << 20 {
                batches.push(Batch::default());
            }
            if let Some(Batch { bytes, regions }) = batches.last_mut() {
                regions.push(region.buffer_offset(total_length(bytes)));
                bytes.push(band);
            }
        }
    }
    Ok(batches)
}

/// Read-only vertices and indices on the device. Clones share them.
#[derive(Clone)]
pub struct Geometry {
    pub(crate) buffer: Arc<Buffer>,
    pub(crate) layout: Layout,
    /// The vertices follow the indices, from this byte on. Mesa 22 ignores an index buffer's offset in indirect draws.
    pub(crate) vertex_offset: u64,
    pub(crate) index_count: u32,
    pub(crate) vertex_count: u32,
}

impl Geometry {
    /// Uploads a mesh. A vertex shader's input `in_x` reads the field `x` of `V`.
    pub fn new<V: ShaderData>(device: &Arc<Device>, name: &str, vertices: &[V], indices: &[u32]) -> Result<Self> {
        if let Some(index) = indices.iter().find(|&&index| index as usize >= vertices.len()) {
            let problem = format!("uses vertex {index}, but has only {}", vertices.len());
            return Err(Error::Resource { name: name.into(), problem });
        }
        let usage = vk::BufferUsageFlags::VERTEX_BUFFER | vk::BufferUsageFlags::INDEX_BUFFER;
        let vertex_offset = size_of_val(indices).next_multiple_of(16);
        let padding = &[0; 16][..vertex_offset - size_of_val(indices)];
        let parts = [bytemuck::cast_slice(indices), padding, bytemuck::cast_slice(vertices)];
        Ok(Self {
            buffer: Arc::new(Buffer::filled(device, name, usage, &parts)?),
            layout: Layout::of::<V>(),
            vertex_offset: vertex_offset as u64,
            index_count: indices.len() as u32,
            vertex_count: vertices.len() as u32,
        })
    }
}

impl Buffer {
    /// A read-only, device-local buffer that holds `parts` end to end.
    pub fn filled(device: &Arc<Device>, name: &str, usage: vk::BufferUsageFlags, parts: &[&[u8]]) -> Result<Self> {
        let size = total_length(parts);
        if device.only_compiles {
            return Ok(Self::stand_in(device, size));
        }
        let buffer = Self::new(device, name, size, usage | vk::BufferUsageFlags::TRANSFER_DST)?;
        let after = [vk::BufferMemoryBarrier2::default()
            .buffer(buffer.raw())
            .size(vk::WHOLE_SIZE)
            .src_stage_mask(vk::PipelineStageFlags2::COPY)
            .src_access_mask(vk::AccessFlags2::TRANSFER_WRITE)
            .dst_stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)
            .dst_access_mask(vk::AccessFlags2::MEMORY_READ)];
        // SAFETY: both buffers are `size` long and outlive the submission.
        upload(device, name, parts, |commands, staging| unsafe {
            device.raw.cmd_copy_buffer(commands, staging, buffer.raw(), &[vk::BufferCopy::default().size(size)]);
            device.raw.cmd_pipeline_barrier2(commands, &vk::DependencyInfo::default().buffer_memory_barriers(&after));
        })?;
        Ok(buffer)
    }
}

fn total_length(parts: &[&[u8]]) -> u64 {
    parts.iter().map(|part| part.len() as u64).sum()
}

/// Stages `parts` and submits the commands that `record` makes to copy from the staging buffer.
fn upload(
    device: &Arc<Device>,
    name: &str,
    parts: &[&[u8]],
    record: impl FnOnce(vk::CommandBuffer, vk::Buffer),
) -> Result<()> {
    // With resizable BAR, staging memory counts against the textures' budget until it is freed.
    if device.staged.fetch_add(total_length(parts), Ordering::Relaxed) >= BATCH_BYTES {
        device.staged.store(total_length(parts), Ordering::Relaxed);
        device.wait_for(device.last_submission())?;
    }
    let name = format!("{name} upload");
    let usage = vk::BufferUsageFlags::TRANSFER_SRC;
    let mut staging = Buffer::located(device, &name, total_length(parts), usage, MemoryLocation::CpuToGpu)?;
    let mut offset = 0;
    for part in parts {
        staging.bytes_mut()[offset..offset + part.len()].copy_from_slice(part);
        offset += part.len();
    }
    let commands = Commands::new(device, &name)?;
    // SAFETY: the command buffer is fresh, and the staging buffer is dropped only after the submission.
    unsafe {
        let label = device.label(commands.begin()?, &name);
        record(label.commands, staging.raw());
        drop(label);
        commands.submit(&[], None).map(drop)
    }
}
