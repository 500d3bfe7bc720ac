//! Why a frame could not be run.

use crate::gpu;

/// A mistake in a frame's declarations, or a failure of the device.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A pass uses a resource, binding or constant in a way that cannot work.
    #[error("pass `{pass}`: `{subject}` {problem}")]
    Misuse {
        /// The pass at fault.
        pass: String,
        /// The resource, binding or constant concerned.
        subject: String,
        /// What is wrong.
        problem: String,
    },
    /// A pass could not be built on this device, or from these shaders.
    #[error("pass `{pass}`: {cause}")]
    Pass {
        /// The pass.
        pass: String,
        /// The failure.
        cause: gpu::Error,
    },
    /// A failure that belongs to no one pass.
    #[error(transparent)]
    Gpu(#[from] gpu::Error),
}

impl Error {
    pub(super) fn misuse(pass: &str, subject: &str, problem: impl Into<String>) -> Self {
        Self::Misuse { pass: pass.into(), subject: subject.into(), problem: problem.into() }
    }
}
