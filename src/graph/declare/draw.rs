//! One draw call of a graphics pass.

use std::{ops::Range, sync::Arc};

use glam::UVec2;

use crate::gpu::{Geometry, Layout, Sampler, ShaderData, Texture, Topology};

/// Which faces a draw leaves out. Front faces are counter-clockwise on screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cull {
    /// None.
    #[default]
    None,
    /// Those that face away.
    Back,
}

/// The textures of a draw, by the names that its shaders give them in descriptor set 1.
#[derive(Clone)]
pub struct TextureSet(pub(in crate::graph) Arc<SetContents>);

#[derive(Clone)]
pub(in crate::graph) struct SetContents {
    pub textures: Vec<(&'static str, Texture, Sampler)>,
    pub uniforms: Vec<(&'static str, Layout, Vec<u8>)>,
}

impl TextureSet {
    /// Textures that the shaders do not use are ignored, so one set serves several passes.
    pub fn new(textures: impl IntoIterator<Item = (&'static str, Texture, Sampler)>) -> Self {
        Self(Arc::new(SetContents { textures: textures.into_iter().collect(), uniforms: Vec::new() }))
    }

    /// The same with `data` for the uniform or `readonly buffer` block called `name` in descriptor set 1, such as a
    /// material's constants.
    #[must_use]
    pub fn with_uniforms<T: ShaderData>(mut self, name: &'static str, data: &T) -> Self {
        Arc::make_mut(&mut self.0).uniforms.push((name, Layout::of::<T>(), bytemuck::bytes_of(data).into()));
        self
    }

    /// Tells it and its clones from every other set alive.
    pub(in crate::graph) fn id(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }
}

/// Which of [`Pass::commands`](super::Pass::commands) a draw runs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("multi-draw", "MDI"))]
pub struct Indirect {
    /// The commands, in the order that they run.
    pub commands: Range<u32>,
    /// Which of [`Pass::counts`](super::Pass::counts) says how many of them to run. A device without
    /// [`has_indirect_count`](crate::gpu::Adapter::has_indirect_count) runs them all, so there the rest must be empty.
    pub count: Option<u32>,
}

builders!(Indirect: count: impl Into<Option<u32>>);

impl Indirect {
    /// All of these commands.
    pub fn new(commands: Range<u32>) -> Self {
        Self { commands, count: None }
    }
}

/// One draw call. If the pass tessellates, its elements are one-point patches.
#[derive(Clone)]
#[non_exhaustive]
pub struct Draw {
    /// Without it, the vertex shader works from `gl_VertexIndex`.
    pub geometry: Option<Geometry>,
    /// The indices to draw, or the vertex numbers if there is no geometry.
    pub elements: Range<u32>,
    /// The instances to draw.
    pub instances: Range<u32>,
    /// What the elements make up.
    pub topology: Topology,
    /// Has the geometry's indices count from here in [`Pass::vertices`](super::Pass::vertices), not in its own.
    pub first_vertex: Option<u32>,
    /// Which faces to leave out.
    pub cull: Cull,
    /// Makes clockwise faces the front ones, as a mirroring transform needs.
    pub mirrored: bool,
    /// Needed if the shaders use descriptor set 1.
    pub textures: Option<TextureSet>,
    /// The value of the specialization constant `VARIANT`, if the shaders have one.
    pub variant: u32,
    /// Takes the indices, the instances and the first vertex from commands on the device. It needs geometry.
    pub indirect: Option<Indirect>,
    /// Confines it to the pixels from the first up to the second, which lie within the pass's area.
    pub(crate) scissor: Option<[UVec2; 2]>,
}

builders! {
    Draw:
    elements: Range<u32>,
    instances: Range<u32>,
    topology: Topology,
    first_vertex: impl Into<Option<u32>>,
    cull: Cull,
    mirrored: bool,
    textures: impl Into<Option<TextureSet>>,
    variant: u32,
    indirect: impl Into<Option<Indirect>>,
}

impl Draw {
    /// One instance of `count` vertices that the vertex shader makes up.
    pub fn vertices(count: u32) -> Self {
        Self {
            geometry: None,
            elements: 0..count,
            instances: 0..1,
            topology: Topology::Triangles,
            first_vertex: None,
            cull: Cull::None,
            mirrored: false,
            textures: None,
            variant: 0,
            indirect: None,
            scissor: None,
        }
    }

    /// One instance of all of `geometry`.
    pub fn geometry(geometry: &Geometry) -> Self {
        Self { geometry: Some(geometry.clone()), ..Self::vertices(geometry.index_count) }
    }

    pub(super) fn is_empty(&self) -> bool {
        match &self.indirect {
            Some(indirect) => indirect.commands.is_empty(),
            None => self.elements.is_empty() || self.instances.is_empty(),
        }
    }
}
