//! Owning wrappers over Vulkan: device, memory, pipelines, swapchain and frames in flight.
//!
//! Every object is destroyed by dropping it. Destruction waits, without blocking anyone, until the
//! device has finished all the work submitted before the drop.
//!
//! ```no_run
//! use skerry::{
//!     glam::UVec2,
//!     gpu::{Device, DeviceOptions, Format, ImageDesc, Texture},
//! };
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let device = Device::open(&DeviceOptions::default().with_validate(true))?;
//! println!("drawing on {}", device.adapter().name);
//!
//! let desc = ImageDesc::new(UVec2::new(2, 2), Format::R8_UNORM);
//! let checker = Texture::new(&device, "checker", desc, &[0, 255, 255, 0])?;
//! assert!(device.validation_errors().messages().is_empty());
//! # Ok(()) }
//! ```
#![allow(unsafe_code)]

mod adapter;
mod budget;
mod buffer;
mod cache_file;
mod choice;
mod commands;
mod descriptor_sets;
mod device;
mod error;
mod executables;
mod faults;
mod features;
mod frame;
#[cfg(feature = "glsl")]
pub(crate) mod glsl;
mod image;
mod image_desc;
mod instance;
mod layout;
mod memory;
mod needs;
mod owned;
mod pipeline;
mod pipeline_cache;
mod pipelines;
mod program;
mod queries;
mod reflect;
mod sampler;
mod shader;
pub(crate) mod shaders;
mod spirv;
mod surface;
mod swapchain;
mod upload;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use adapter::Adapter;
pub use ash::vk::{Filter, Format, SamplerAddressMode as AddressMode};
#[doc(hidden)]
pub use bytemuck;
pub use device::{Device, DeviceOptions};
pub use error::Error;
pub use executables::{CompiledPipeline, CompiledStage};
pub use faults::Faults;
pub use image_desc::ImageDesc;
pub use instance::ValidationErrors;
#[doc(hidden)]
pub use layout::Field;
pub use layout::ShaderData;
pub use pipeline::{Blend, Topology};
pub use sampler::{Sampler, SamplerDesc};
pub use shader::Shader;
pub use upload::{Geometry, Texture};

pub(crate) use {
    buffer::Buffer,
    descriptor_sets::{Described, Descriptor},
    error::{Context, Result},
    faults::Site,
    frame::{FrameSlot, Recording},
    image::Image,
    image_desc::Subresources,
    layout::Layout,
    memory::{Memory, Requirements},
    pipeline::{DepthMode, INSTANCE_BINDING, Pipeline, PipelineKey, VERTEX_BINDING},
    pipelines::Pipelines,
    program::{DRAW_SET, PASS_SET, Program},
    queries::QueryCounts,
    sampler::Samplers,
    shader::{Binding, BindingKind},
    surface::Surface,
    swapchain::{AcquiredImage, Swapchain},
};

/// Locks through poison: clean-up must still run while a panic unwinds.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
