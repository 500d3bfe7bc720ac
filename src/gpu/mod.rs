//! Owning wrappers over Vulkan: device, memory, pipelines, swapchain and frames in flight.
//!
//! Every object is destroyed by dropping it. Destruction waits, without blocking anyone, until the
//! device has finished all the work submitted before the drop.
#![allow(unsafe_code)]

mod adapter;
mod device;
mod error;
mod faults;
mod frame;
mod instance;
mod layout;
mod memory;
mod owned;
mod pipeline;
mod pipelines;
mod program;
mod resource;
mod sampler;
mod shader;
pub(crate) mod shaders;
mod spirv;
mod surface;
mod swapchain;
mod upload;

pub use adapter::Adapter;
pub use ash::vk::Format;
#[doc(hidden)]
pub use bytemuck;
pub use device::{Device, DeviceOptions};
pub use error::Error;
pub use instance::ValidationErrors;
pub use layout::{Field, ShaderData};
pub use pipeline::Blend;
pub use resource::ImageDesc;
pub use sampler::Sampler;
pub use shader::Shader;
pub use upload::{Geometry, Texture};

pub(crate) use {
    error::{Context, Result},
    faults::{Faults, Site},
    frame::{FrameSlot, Recording},
    layout::Layout,
    memory::{Memory, Requirements},
    pipeline::{DepthMode, Pipeline, PipelineKey},
    pipelines::Pipelines,
    program::{DRAW_SET, PASS_SET, Program},
    resource::{Buffer, Image, Subresources},
    sampler::Samplers,
    shader::{Binding, BindingKind},
    surface::Surface,
    swapchain::{AcquiredImage, Swapchain},
};
