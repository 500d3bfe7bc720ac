//! Finds the real images and buffers behind a frame's resources.

use std::sync::Arc;

use ash::vk;

use crate::{
    gpu::{self, Device, Recording},
    graph::{
        Graph,
        declare::{Backing, Kept},
        physical::Physical,
        shape::{Kind, Origin, Resource},
    },
};

/// One for each resource; none for a transient that no step uses.
pub(super) fn resolve(
    device: &Arc<Device>,
    graph: &Graph,
    transients: &[Option<Physical>],
    recording: &Recording,
) -> gpu::Result<Vec<Option<Physical>>> {
    let resolve_one = |(index, backing): (usize, &Backing)| {
        Ok(Some(match backing {
            Backing::Transient => return Ok(transients[index].clone()),
            Backing::Kept(kept) => match (&*kept.lock(), &graph.shape.resources[index]) {
                (None, resource) => create_kept(device, resource, kept)?,
                (Some((physical, now)), Resource { origin: Origin::Kept(declared), .. }) if now == declared => {
                    physical.clone()
                }
                (_, resource) => {
                    let problem = "was used by another frame after this one was declared".into();
                    return Err(gpu::Error::Resource { name: resource.name.to_string(), problem });
                }
            },
            Backing::Renewed(kept) => create_kept(device, &graph.shape.resources[index], kept)?,
            Backing::Texture(texture) => Physical::Image(texture.0.clone()),
            Backing::Static(buffer) => Physical::Buffer(buffer.clone()),
            Backing::Upload(bytes) => Physical::Mapped(recording.uploads, bytes.clone()),
            Backing::Readback(bytes) => Physical::Mapped(recording.readbacks, bytes.clone()),
            Backing::Swapchain(acquired) => Physical::Image(acquired.image.clone()),
        }))
    };
    let resources: Vec<_> = graph.backings.iter().enumerate().map(resolve_one).collect::<gpu::Result<_>>()?;
    for (physical, resource) in resources.iter().zip(&graph.shape.resources) {
        match physical {
            Some(Physical::Image(image)) => device.check_owns(&image.device, &resource.name)?,
            Some(Physical::Buffer(buffer)) => device.check_owns(buffer.device(), &resource.name)?,
            _ => {}
        }
    }
    Ok(resources)
}

/// A later frame may use a kept resource in a new way, so it gets every usage that it can have. The exception
/// is storage, which on some GPUs turns an image's compression off.
fn create_kept(device: &Arc<Device>, resource: &Resource, kept: &Kept) -> gpu::Result<Physical> {
    Ok(match resource.kind {
        Kind::Image(desc) => {
            use vk::ImageUsageFlags as Usage;
            let storage = if kept.is_storage() { Usage::STORAGE } else { Usage::empty() };
            let usage =
                gpu::Image::possible_usage(device, desc.format) & !Usage::STORAGE | storage | Usage::TRANSFER_DST;
            Physical::Image(Arc::new(gpu::Image::new(device, &resource.name, desc, usage)?))
        }
        Kind::Buffer { size } => {
            let usage = gpu::Buffer::READABLE | vk::BufferUsageFlags::TRANSFER_DST;
            Physical::Buffer(Arc::new(gpu::Buffer::new(device, &resource.name, size, usage)?))
        }
    })
}
