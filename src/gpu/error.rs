//! What can go wrong between us and the driver.

use ash::vk;

pub(crate) type Result<T> = std::result::Result<T, Error>;

const WHERE_DRIVERS_ARE: &str = if cfg!(target_os = "macos") {
    ": `brew install molten-vk vulkan-loader`"
} else if cfg!(windows) {
    " from its maker"
} else {
    "; on Debian or Ubuntu, `apt install libvulkan1 mesa-vulkan-drivers`"
};
const LESS_MEMORY: &str = ". A smaller size or a lower quality needs less memory";

/// A failure of the driver or device, or a request that it cannot meet.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no Vulkan loader, or it finds no driver.
    #[error("Vulkan is not available ({0}). Install your GPU's Vulkan driver{WHERE_DRIVERS_ARE}")]
    NoVulkan(String),
    /// Validation was asked for, but its layer is not installed.
    #[error("validation needs the layer VK_LAYER_KHRONOS_validation; install it, or set VK_LAYER_PATH to its folder")]
    NoValidationLayer,
    /// No device matches the request and can run the renderer.
    #[error("{0}")]
    NoDevice(String),
    /// A Vulkan call failed.
    #[error("Vulkan could not {action}: {result} ({result:?}){}", advice(*.result))]
    Call {
        /// What was being done.
        action: &'static str,
        /// What the driver answered.
        result: vk::Result,
    },
    /// Device or CPU memory could not be had.
    #[error("could not allocate {bytes} bytes of GPU memory for `{name}`: {reason}{LESS_MEMORY}")]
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

fn advice(result: vk::Result) -> &'static str {
    match result {
        vk::Result::ERROR_OUT_OF_DEVICE_MEMORY | vk::Result::ERROR_OUT_OF_HOST_MEMORY => LESS_MEMORY,
        vk::Result::ERROR_DEVICE_LOST => {
            ". The GPU was reset or removed. Start again; if it recurs, lower the quality or update the driver"
        }
        vk::Result::ERROR_SURFACE_LOST_KHR => ". The display has dropped the window. Start again",
        _ => "",
    }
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
