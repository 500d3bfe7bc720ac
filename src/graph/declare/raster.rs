//! Declaring a graphics pass: its attachments and its draws.

use std::{ops::Range, sync::Arc};

use ash::vk;
use glam::UVec2;

use super::{Buffer, Graph, Pass, Shading, Source, Target, Work, handle::Content};
use crate::{
    gpu::{Blend, DepthMode, Format, Geometry, Layout, PipelineKey, Sampler, Shader, ShaderData, Texture, shaders},
    graph::{
        Name,
        access::Access,
        shape::{Contents, PassKind},
    },
};

/// Marks a [`Pass`] as a graphics pass.
#[derive(Default)]
pub struct Graphics {
    /// Indices into the pass's uses, like `depth` and `instances`.
    pub(in crate::graph) colors: Vec<usize>,
    pub(in crate::graph) depth: Option<usize>,
    pub(in crate::graph) instances: Option<usize>,
    instance_count: u64,
    /// The size that all the attachments share.
    pub(in crate::graph) size: UVec2,
    pub(in crate::graph) area: Option<vk::Rect2D>,
    pub(in crate::graph) draws: Vec<Draw>,
}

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

    /// The same with `data` for the uniform block called `name` in descriptor set 1, such as a material's constants.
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

/// One draw call of triangles, or of one-point patches if the pass tessellates.
#[derive(Clone)]
#[non_exhaustive]
pub struct Draw {
    /// Without it, the vertex shader works from `gl_VertexIndex`.
    pub geometry: Option<Geometry>,
    /// The indices to draw, or the vertex numbers if there is no geometry.
    pub elements: Range<u32>,
    /// The instances to draw.
    pub instances: Range<u32>,
    /// Which faces to leave out.
    pub cull: Cull,
    /// Makes clockwise faces the front ones, as a mirroring transform needs.
    pub mirrored: bool,
    /// Needed if the shaders use descriptor set 1.
    pub textures: Option<TextureSet>,
    /// The value of the specialization constant `VARIANT`, if the shaders have one.
    pub variant: u32,
    /// Confines it to the pixels from the first up to the second, which lie within the pass's area.
    pub(crate) scissor: Option<[UVec2; 2]>,
}

builders! {
    Draw:
    elements: Range<u32>,
    instances: Range<u32>,
    cull: Cull,
    mirrored: bool,
    textures: impl Into<Option<TextureSet>>,
    variant: u32,
}

impl Draw {
    /// One instance of `count` vertices that the vertex shader makes up.
    pub fn vertices(count: u32) -> Self {
        Self {
            geometry: None,
            elements: 0..count,
            instances: 0..1,
            cull: Cull::None,
            mirrored: false,
            textures: None,
            variant: 0,
            scissor: None,
        }
    }

    /// One instance of all of `geometry`.
    pub fn geometry(geometry: &Geometry) -> Self {
        Self { geometry: Some(geometry.clone()), ..Self::vertices(geometry.index_count) }
    }
}

impl Shading {
    pub fn pipeline_for(&self, draw: &Draw) -> PipelineKey {
        let mut key = self.pipeline.clone();
        key.specialization.extend(key.program.specialization_id("VARIANT").zip(Some(draw.variant)));
        key.raster.vertices = draw.geometry.as_ref().map(|geometry| geometry.layout);
        key
    }
}

pub(in crate::graph) fn rectangle([min, max]: [UVec2; 2]) -> vk::Rect2D {
    let (size, offset) = (max.saturating_sub(min), vk::Offset2D { x: min.x.cast_signed(), y: min.y.cast_signed() });
    vk::Rect2D { offset, extent: vk::Extent2D { width: size.x, height: size.y } }
}

impl Graph {
    /// Begins a graphics pass that runs these stages.
    pub fn graphics(&mut self, name: impl Into<Name>, shaders: &[&Shader]) -> Pass<'_, Graphics> {
        self.begin(name.into(), PassKind::Graphics, shaders, Graphics::default())
    }

    /// Begins a pass that runs `fragment` at every pixel; end it with [`Pass::fill`]. The shader gets
    /// `layout(location = 0) in vec2 uv`, which is zero at the top left, and lies at the far plane.
    pub fn fullscreen(&mut self, name: impl Into<Name>, fragment: &Shader) -> Pass<'_, Graphics> {
        self.graphics(name, &[&shaders::COMMON_FULLSCREEN_VERT, fragment])
    }
}

impl Pass<'_, Graphics> {
    /// Adds the next colour attachment. What it holds is loaded if it holds anything.
    pub fn color<'a>(self, target: impl Into<Target<'a>>) -> Self {
        self.attach(target.into(), Access::Color, Contents::Preserved)
    }

    /// Adds the next colour attachment, cleared to zero.
    pub fn cleared_color<'a>(self, target: impl Into<Target<'a>>) -> Self {
        self.attach(target.into(), Access::Color, Contents::Discarded)
    }

    /// Tests against a depth image and writes it. Depth is reversed: greater or equal passes.
    pub fn depth<'a>(self, target: impl Into<Target<'a>>) -> Self {
        self.attach(target.into(), Access::DepthWrite, Contents::Needed)
    }

    /// Like [`Self::depth`], after clearing it to zero, which is infinitely far.
    pub fn cleared_depth<'a>(self, target: impl Into<Target<'a>>) -> Self {
        self.attach(target.into(), Access::DepthWrite, Contents::Discarded)
    }

    /// Tests against a depth image without writing it. The shaders may sample it too.
    pub fn depth_test(self, source: impl Into<Source>) -> Self {
        self.test_against(source.into(), DepthMode::Test)
    }

    /// The opposite of [`Self::depth_test`]: passes only behind what has been drawn. A full-screen pass
    /// then runs where there is a surface, and skips the background.
    pub fn depth_test_hidden(self, source: impl Into<Source>) -> Self {
        self.test_against(source.into(), DepthMode::TestHidden)
    }

    fn test_against(mut self, source: Source, mode: DepthMode) -> Self {
        if let Some(format) = self.attachable(&source, true) {
            self.kind.depth = self.graph.add_use(&mut self.shape, &source, Access::DepthTest, Contents::Needed);
            self.shading.pipeline.raster.depth = Some((format, mode));
        }
        self
    }

    /// Sets how fragments meet what the colour attachments hold.
    pub fn blend(mut self, blend: Blend) -> Self {
        self.shading.pipeline.raster.blend = blend;
        self
    }

    /// Flattens geometry onto the near and far planes instead of clipping it, as shadow casters need.
    pub fn clamp_depth(mut self) -> Self {
        self.shading.pipeline.raster.clamps_depth = true;
        self
    }

    /// Confines the pass, its clearing included, to the pixels from `min` up to but not including `max`.
    /// Outside them, a cleared attachment is undefined and any other keeps what it held.
    pub fn area(mut self, min: UVec2, max: UVec2) -> Self {
        self.kind.area = Some(rectangle([min, max]));
        self
    }

    /// Supplies per-instance data. A vertex shader's input `in_x` reads the field `x` of `T`.
    pub fn instances<T: ShaderData>(mut self, buffer: &Buffer<T>) -> Self {
        self.kind.instances = self.graph.add_use(&mut self.shape, &buffer.into(), Access::Vertices, Contents::Needed);
        self.kind.instance_count = buffer.len();
        self.shading.pipeline.raster.instances = Some(Layout::of::<T>());
        self
    }

    /// Ends a [`Graph::fullscreen`] pass.
    pub fn fill(self) {
        self.draw([Draw::vertices(3)]);
    }

    /// Ends the pass with these draws, in this order.
    pub fn draw(mut self, draws: impl IntoIterator<Item = Draw>) {
        self.check_complete();
        if self.kind.colors.is_empty() && self.kind.depth.is_none() {
            self.misuse("its target", "is missing: a graphics pass needs a colour or a depth attachment");
        }
        let fits = |start: i32, length: u32, size: u32| {
            length > 0 && u64::from(start.cast_unsigned()) + u64::from(length) <= size.into()
        };
        let size = self.kind.size;
        if self.kind.area.is_some_and(|it| {
            !fits(it.offset.x, it.extent.width, size.x) || !fits(it.offset.y, it.extent.height, size.y)
        }) {
            self.misuse("its area", "is empty or reaches outside the attachments");
        }
        if self.shading.pipeline.raster.blend != Blend::Replace {
            let loaded = self
                .shape
                .uses
                .iter_mut()
                .filter(|used| (used.access, used.contents) == (Access::Color, Contents::Preserved));
            loaded.for_each(|used| used.contents = Contents::Needed);
        }
        self.kind
            .draws
            .extend(draws.into_iter().filter(|draw| !draw.elements.is_empty() && !draw.instances.is_empty()));
        if self
            .kind
            .draws
            .iter()
            .any(|draw| draw.geometry.as_ref().is_some_and(|it| draw.elements.end > it.index_count))
        {
            self.misuse("a draw", "reaches past the last index of its geometry");
        }
        if self.kind.instances.is_some()
            && self.kind.draws.iter().any(|draw| u64::from(draw.instances.end) > self.kind.instance_count)
        {
            self.misuse("a draw", "reaches past the last of the pass's instances");
        }
        for set in self.kind.draws.iter().filter_map(|draw| draw.textures.as_ref()) {
            for (index, (_, _, bytes)) in set.0.uniforms.iter().enumerate() {
                let Graph { draw_uniforms, uploads, .. } = &mut *self.graph;
                draw_uniforms
                    .entry((set.id(), index))
                    .or_insert_with(|| super::append(uploads, bytes, bytes.len() as u64));
            }
        }
        self.graph.add_pass(self.shape, Work::Draw { shading: self.shading, graphics: self.kind });
    }

    fn attach(mut self, target: Target<'_>, access: Access, contents: Contents) -> Self {
        let is_depth = access == Access::DepthWrite;
        let Some(format) = self.attachable(&target.source, is_depth) else { return self };
        let used = self.graph.add_write(&mut self.shape, target, access, contents);
        let raster = &mut self.shading.pipeline.raster;
        if is_depth {
            (self.kind.depth, raster.depth) = (used, Some((format, DepthMode::TestAndWrite)));
        } else {
            self.kind.colors.extend(used);
            raster.colors.push(format);
        }
        self
    }

    /// The format of `source`, provided that it can join the other attachments.
    fn attachable(&mut self, source: &Source, as_depth: bool) -> Option<Format> {
        let problem: String = match source.content {
            Content::Buffer { .. } => "it is a buffer".into(),
            Content::Image(desc) if desc.is_depth() != as_depth => format!("its format is {:?}", desc.format),
            Content::Image(_) if as_depth && self.kind.depth.is_some() => "the pass has one already".into(),
            Content::Image(_) if source.part.mips.len() * source.part.layers.len() != 1 => {
                "pick one mip level and layer".into()
            }
            Content::Image(desc) => match desc.mip_size(source.part.mips.start) {
                size if self.kind.size == UVec2::ZERO || self.kind.size == size => {
                    self.kind.size = size;
                    return Some(desc.format);
                }
                size => format!("it is {size} and the others are {}", self.kind.size),
            },
        };
        let role = if as_depth { "depth" } else { "colour" };
        self.misuse(&self.graph.label(source), format!("cannot be a {role} attachment: {problem}"));
        None
    }
}
