//! What can go wrong between us and the driver.

use ash::vk;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// A failure of the driver or device, or a request that it cannot meet.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no Vulkan loader, or it finds no driver.
    #[error(
        "Vulkan is not available ({0}). Install your GPU's Vulkan driver; on Debian or Ubuntu, \
         `apt install libvulkan1 mesa-vulkan-drivers`"
    )]
    NoVulkan(String),
    /// Validation was asked for, but its layer is not installed.
    #[error("validation needs the layer VK_LAYER_KHRONOS_validation; install it, or set VK_LAYER_PATH to its folder")]
    NoValidationLayer,
    /// No device matches the request and can run the renderer.
    #[error("{0}")]
    NoDevice(String),
    /// A Vulkan call failed.
    #[error("Vulkan could not {action}: {result} ({result:?})")]
    Call {
        /// What was being done.
        action: &'static str,
        /// What the driver answered.
        result: vk::Result,
    },
    /// Device or host memory could not be had.
    #[error("could not allocate {bytes} bytes of GPU memory for `{name}`: {reason}")]
    Memory {
        /// What the memory was for.
        name: String,
        /// How much was asked for.
        bytes: u64,
        /// Why it was refused.
        reason: String,
    },
    /// A resource is malformed, or beyond what the device supports.
    #[error("`{name}` {problem}")]
    Resource {
        /// The resource.
        name: String,
        /// What is wrong with it.
        problem: String,
    },
    /// A shader cannot be read, or does not fit the stages or vertices that it is used with.
    #[error("shader `{name}` {problem}")]
    Shader {
        /// The shader.
        name: String,
        /// What is wrong with it.
        problem: String,
    },
}

/// Says what a failed Vulkan call was meant to do.
pub(crate) trait Context<T> {
    fn during(self, action: &'static str) -> Result<T>;
}

impl<T> Context<T> for ash::prelude::VkResult<T> {
    fn during(self, action: &'static str) -> Result<T> {
        self.map_err(|result| Error::Call { action, result })
    }
}
