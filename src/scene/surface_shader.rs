//! Custom surface shaders.

use std::{fmt, sync::Arc};

use glam::Vec4;

/// A GLSL function that changes a material's colour, normal, roughness, metalness, emission and opacity at each
/// fragment. The result gets the renderer's lighting, shadows, fog and OIT like any other surface.
///
/// ```glsl
/// #version 450
/// #include <surface_shader.glsl>
///
/// void shade_surface(Fragment fragment, inout Surface surface, inout float opacity) {
///     surface.albedo *= step(0.5, fract(fragment.position.y * parameters[0].x + view.time));
/// }
/// ```
///
/// The renderer compiles it when it first meets it, and a mistake is that frame's error, with file and line.
/// Clones share the compiled code.
#[derive(Clone)]
#[doc(alias("custom material", "custom shader"))]
pub struct SurfaceShader {
    pub(crate) code: Arc<SurfaceCode>,
    pub(crate) parameters: [Vec4; 4],
}

pub(crate) struct SurfaceCode {
    pub name: String,
    pub source: SurfaceSource,
}

pub(crate) enum SurfaceSource {
    #[cfg(feature = "glsl")]
    Glsl(String),
    #[cfg(feature = "glsl")]
    File(std::path::PathBuf),
    /// In the order of [`SurfacePass::ALL`].
    Spirv(Vec<Vec<u8>>),
}

/// The passes that draw objects. A surface shader is compiled once for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SurfacePass {
    /// Opaque surfaces into the G-buffer.
    GBuffer,
    /// The light that opaque surfaces give off.
    Emission,
    /// Translucent surfaces into the OIT lists.
    Translucent,
    /// Cut-outs into the shadow maps.
    Shadow,
}

impl SurfacePass {
    /// Every one of them.
    pub const ALL: &[Self] = &[Self::GBuffer, Self::Emission, Self::Translucent, Self::Shadow];

    /// The preprocessor macro to define when compiling for it.
    pub fn define(self) -> &'static str {
        match self {
            Self::GBuffer => "SURFACE_PASS_GBUFFER",
            Self::Emission => "SURFACE_PASS_EMISSION",
            Self::Translucent => "SURFACE_PASS_TRANSLUCENT",
            Self::Shadow => "SURFACE_PASS_SHADOW",
        }
    }
}

impl SurfaceShader {
    /// From GLSL text. `name` appears in errors and in the names of its passes. Needs the feature `glsl`.
    #[cfg(feature = "glsl")]
    pub fn from_glsl(name: &str, source: &str) -> Self {
        Self::new(name, SurfaceSource::Glsl(source.into()))
    }

    /// From a GLSL file. Needs the feature `glsl`; with `hot-reload`, a window follows changes to the file.
    #[cfg(feature = "glsl")]
    pub fn from_glsl_file(path: impl AsRef<std::path::Path>) -> Self {
        let path = path.as_ref();
        Self::new(&path.file_stem().unwrap_or_default().to_string_lossy(), SurfaceSource::File(path.into()))
    }

    /// From fragment shaders that were compiled ahead of time, each with its pass's [macro](SurfacePass::define).
    pub fn from_spirv(name: &str, spirv: impl FnMut(SurfacePass) -> Vec<u8>) -> Self {
        Self::new(name, SurfaceSource::Spirv(SurfacePass::ALL.iter().copied().map(spirv).collect()))
    }

    /// The same code with these values in its `parameters`. They start as zero, and may change in every frame.
    #[must_use]
    pub fn with_parameters(&self, parameters: [Vec4; 4]) -> Self {
        Self { code: self.code.clone(), parameters }
    }

    fn new(name: &str, source: SurfaceSource) -> Self {
        Self { code: Arc::new(SurfaceCode { name: name.into(), source }), parameters: [Vec4::ZERO; 4] }
    }
}

impl fmt::Debug for SurfaceShader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SurfaceShader({:?}, {:?})", self.code.name, self.parameters)
    }
}
