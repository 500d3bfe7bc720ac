//! Declaring a graphics pass: its attachments and its draws.

use ash::vk;
use glam::UVec2;

use super::{Buffer, Draw, Graph, Pass, Shading, Source, Target, Work, handle::Content};
use crate::{
    gpu::{Blend, DepthMode, Format, Layout, PipelineKey, Shader, ShaderData, shaders},
    graph::{
        Name,
        access::Access,
        shape::{Contents, PassKind},
    },
};

/// Marks a [`Pass`] as a graphics pass.
#[derive(Default)]
pub struct Graphics {
    /// Indices into the pass's uses, like `depth`, `instances` and `vertices`.
    pub(in crate::graph) colors: Vec<usize>,
    pub(in crate::graph) depth: Option<usize>,
    pub(in crate::graph) instances: Option<usize>,
    pub(in crate::graph) vertices: Option<usize>,
    /// These two come with their lengths.
    pub(in crate::graph) commands: Option<(usize, u64)>,
    pub(in crate::graph) counts: Option<(usize, u64)>,
    pub(in crate::graph) resets_depth: bool,
    instance_count: u64,
    vertex_count: u64,
    /// The size that all the attachments share.
    pub(in crate::graph) size: UVec2,
    pub(in crate::graph) area: Option<vk::Rect2D>,
    pub(in crate::graph) draws: Vec<Draw>,
}

impl Shading {
    pub fn pipeline_for(&self, draw: &Draw) -> PipelineKey {
        let mut key = self.pipeline.clone();
        self.adapt(&mut key, self.pipeline.program.specialization_id("VARIANT"), draw);
        key
    }

    /// Turns a copy of the pass's key, or the key of another of its draws, into that of `draw`.
    pub fn adapt(&self, key: &mut PipelineKey, variant_id: Option<u32>, draw: &Draw) {
        key.specialization.truncate(self.pipeline.specialization.len());
        key.specialization.extend(variant_id.zip(Some(draw.variant)));
        key.raster.vertices = match draw.first_vertex {
            Some(_) => self.pipeline.raster.vertices,
            None => draw.geometry.as_ref().map(|geometry| geometry.layout),
        };
        key.raster.topology = draw.topology;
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

    /// Clears the image given to [`Self::depth`] if `is_due`, which unlike a load operation may change from frame to
    /// frame without a new plan.
    pub(crate) fn reset_depth(mut self, is_due: bool) -> Self {
        self.kind.resets_depth = is_due;
        self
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

    /// Supplies the vertices of the draws that have a [`Draw::first_vertex`], such as those that a compute pass skins.
    pub fn vertices<T: ShaderData>(mut self, buffer: &Buffer<T>) -> Self {
        self.kind.vertices = self.graph.add_use(&mut self.shape, &buffer.into(), Access::Vertices, Contents::Needed);
        self.kind.vertex_count = buffer.len();
        self.shading.pipeline.raster.vertices = Some(Layout::of::<T>());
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
        self.kind.draws.extend(draws.into_iter().filter(|draw| !draw.is_empty()));
        self.check_indirect_draws();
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
        let overruns = |draw: &Draw| {
            let count = draw.geometry.as_ref().map_or(u32::MAX, |it| it.vertex_count);
            draw.first_vertex.is_some_and(|first| u64::from(first) + u64::from(count) > self.kind.vertex_count)
        };
        if self.kind.draws.iter().any(overruns) {
            self.misuse("a draw", "reaches past the last of the pass's vertices");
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
