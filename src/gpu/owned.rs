//! A named Vulkan handle that is destroyed, once the device is done with it, when dropped.

use std::sync::Arc;

use ash::{prelude::VkResult, vk};

use super::{Context, Device, Result};

pub(super) trait Destroy: vk::Handle + Copy + Send + 'static {
    const CREATING: &'static str;

    /// # Safety
    /// The handle belongs to `device`, is not in use, and is never used again.
    unsafe fn destroy(self, device: &ash::Device);
}

macro_rules! destroyed_by {
    ($($handle:ident: $function:ident, $noun:literal;)*) => {$(
        impl Destroy for vk::$handle {
            const CREATING: &'static str = concat!("create ", $noun);

            unsafe fn destroy(self, device: &ash::Device) {
                // SAFETY: as the caller promises.
                unsafe { device.$function(self, None) }
            }
        }
    )*};
}

destroyed_by! {
    Buffer: destroy_buffer, "a buffer";
    CommandPool: destroy_command_pool, "a command pool";
    DescriptorPool: destroy_descriptor_pool, "a descriptor pool";
    DescriptorSetLayout: destroy_descriptor_set_layout, "a descriptor set layout";
    Image: destroy_image, "an image";
    ImageView: destroy_image_view, "an image view";
    Pipeline: destroy_pipeline, "a pipeline";
    PipelineLayout: destroy_pipeline_layout, "a pipeline layout";
    QueryPool: destroy_query_pool, "a query pool";
    Sampler: destroy_sampler, "a sampler";
    Semaphore: destroy_semaphore, "a semaphore";
    ShaderModule: destroy_shader_module, "a shader module";
}

pub(super) struct Owned<H: Destroy> {
    pub raw: H,
    pub device: Arc<Device>,
}

impl<H: Destroy> Owned<H> {
    /// Takes over what a `vkCreate*` call on `device` returned.
    pub fn new(device: &Arc<Device>, name: &str, created: VkResult<H>) -> Result<Self> {
        let raw = created.during(H::CREATING)?;
        device.name(raw, name);
        Ok(Self { raw, device: device.clone() })
    }

    /// Destroying it does nothing.
    pub fn null(device: &Arc<Device>) -> Self {
        Self { raw: H::from_raw(0), device: device.clone() }
    }
}

impl<H: Destroy> Drop for Owned<H> {
    fn drop(&mut self) {
        let raw = self.raw;
        // SAFETY: we own the handle, and `retire` waits for the work that could use it.
        self.device.retire(move |device| unsafe { raw.destroy(&device.raw) });
    }
}
