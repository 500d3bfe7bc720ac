//! The shaders that draw an object: one of three built-in sets, or a custom surface shader's. Each has passes of its own.

use std::sync::Arc;

use crate::{
    gpu::{self, Shader, shaders},
    graph::{Draw, Graph, Graphics, Pass},
    render::settings::Settings,
    scene::{SurfaceCode, SurfacePass, SurfaceSource},
};

#[derive(Clone)]
pub enum Shading {
    Standard,
    /// With the rest of core glTF: tangents, a second UV set, texture transforms, occlusion maps and more.
    Extended,
    /// The same with a BRDF that the G-buffer cannot hold, so it is shaded in a forward pass.
    Layered,
    Custom(Arc<CustomShaders>),
}

pub struct CustomShaders {
    name: String,
    /// In the order of [`SurfacePass::ALL`].
    fragments: Vec<Shader>,
}

/// The draws of one pass.
#[derive(Clone)]
pub struct DrawGroup {
    pub shading: Shading,
    pub draws: Vec<Draw>,
}

impl PartialEq for Shading {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Custom(one), Self::Custom(other)) => Arc::ptr_eq(one, other),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl Shading {
    pub fn compile(SurfaceCode { name, source }: &SurfaceCode) -> gpu::Result<Self> {
        #[cfg(feature = "glsl")]
        let glsl = |path: &std::path::Path, text: Option<&String>| {
            let source = |pass: &SurfacePass| gpu::glsl::Source {
                path: path.into(),
                text: text.cloned(),
                define: Some(pass.define()),
            };
            SurfacePass::ALL.iter().map(|pass| source(pass).load()).collect()
        };
        let fragments: gpu::Result<_> = match source {
            #[cfg(feature = "glsl")]
            SurfaceSource::Glsl(text) => glsl(name.as_ref(), Some(text)),
            #[cfg(feature = "glsl")]
            SurfaceSource::File(path) => glsl(path, None),
            SurfaceSource::Spirv(modules) => modules.iter().map(|spirv| Shader::from_spirv(name, spirv)).collect(),
        };
        Ok(Self::Custom(Arc::new(CustomShaders { name: name.clone(), fragments: fragments? })))
    }

    /// Begins a pass that draws objects. Unless the shading is the standard one, its name is added to `name`.
    pub fn begin<'g>(
        &self,
        graph: &'g mut Graph,
        name: &str,
        pass: SurfacePass,
        settings: &Settings,
    ) -> Pass<'g, Graphics> {
        let is_shadow = pass == SurfacePass::Shadow;
        let extended: &Shader = if is_shadow { &shaders::EXTENDED_SHADOW_VERT } else { &shaders::EXTENDED_MESH_VERT };
        let (name, stages): (_, [&Shader; 2]) = match self {
            Self::Standard => {
                let vertex =
                    if is_shadow { &shaders::OBJECTS_FOLIAGE_SHADOW_VERT } else { &shaders::OBJECTS_MESH_VERT };
                let fragment = match pass {
                    SurfacePass::GBuffer => &shaders::OBJECTS_GBUFFER_FRAG,
                    SurfacePass::Emission => &shaders::OBJECTS_EMISSION_FRAG,
                    SurfacePass::Translucent => &shaders::OIT_GATHER_FRAG,
                    SurfacePass::Shadow => &shaders::OBJECTS_FOLIAGE_SHADOW_FRAG,
                };
                (name.to_owned(), [vertex, fragment])
            }
            Self::Extended | Self::Layered => {
                let is_layered = *self == Self::Layered;
                let fragment = match pass {
                    SurfacePass::GBuffer if is_layered => &shaders::LAYERED_GBUFFER_FRAG,
                    SurfacePass::GBuffer => &shaders::EXTENDED_GBUFFER_FRAG,
                    SurfacePass::Emission if is_layered => &shaders::LAYERED_FORWARD_FRAG,
                    SurfacePass::Emission => &shaders::EXTENDED_EMISSION_FRAG,
                    SurfacePass::Translucent if is_layered => &shaders::LAYERED_GATHER_FRAG,
                    SurfacePass::Translucent => &shaders::EXTENDED_GATHER_FRAG,
                    SurfacePass::Shadow => &shaders::EXTENDED_SHADOW_FRAG,
                };
                (format!("{name}.{}", if is_layered { "layered" } else { "extended" }), [extended, fragment])
            }
            Self::Custom(custom) => (format!("{name}.{}", custom.name), [extended, &custom.fragments[pass as usize]]),
        };
        graph.graphics(name, &stages).with_optional(|pass| pass.specialize("DECODES_LATE", settings.decodes_late()))
    }
}

impl DrawGroup {
    /// A group for each of `shadings`, whether or not any of it is in view, so that the frame keeps its shape.
    pub fn sort<'a>(
        shadings: impl IntoIterator<Item = &'a Shading>,
        draws: impl IntoIterator<Item = (&'a Shading, Draw)>,
    ) -> Vec<Self> {
        let mut groups = Vec::<Self>::new();
        for shading in shadings {
            if groups.iter().all(|group| group.shading != *shading) {
                groups.push(Self { shading: shading.clone(), draws: Vec::new() });
            }
        }
        for (shading, draw) in draws {
            if let Some(group) = groups.iter_mut().find(|group| group.shading == *shading) {
                group.draws.push(draw);
            }
        }
        groups
    }
}
