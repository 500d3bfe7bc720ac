//! Declaring a frame: its resources here, its passes in the modules below. No device is involved.

mod draw;
mod handle;
mod indirect;
mod inspect;
mod kept;
mod pass;
mod raster;
mod transfer;

use std::{
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use glam::UVec2;

pub use draw::{Cull, Draw, Indirect, TextureSet};
pub use handle::{Buffer, Image, Source, Target};
pub use indirect::{DispatchCommand, DrawCommand};
pub(crate) use inspect::Exhibit;
pub(super) use kept::Kept;
pub use kept::{History, KeptBuffer, KeptImage, StaticBuffer};
pub(super) use pass::Shading;
pub use pass::{Compute, Pass};
pub use raster::Graphics;
pub(super) use raster::rectangle;

use self::handle::Id;
use super::{
    Error, Name,
    access::Access,
    shape::{Contents, Kind, Origin, PassShape, Resource, Shape, Use},
};
use crate::gpu::{self, AcquiredImage, ImageDesc, ShaderData, Texture};

/// No device asks for more than this alignment of a uniform or storage buffer's offset.
const BUFFER_ALIGNMENT: u64 = 256;
/// Room that a graph starts with, so that a frame's lists are not copied as they grow.
const USUAL_RESOURCES: usize = 256;
const USUAL_PASSES: usize = 128;
const USUAL_UPLOAD_BYTES: usize = 96 << 10;

/// One frame's resources and passes.
///
/// Declaring never fails. The first mistake is kept, and returned when the graph is submitted.
pub struct Graph {
    id: u64,
    pub(super) shape: Shape,
    /// For each resource, what stands behind it.
    pub(super) backings: Vec<Backing>,
    /// For each pass, what it records.
    pub(super) work: Vec<Work>,
    pub(super) uploads: Vec<u8>,
    /// Where in `uploads` each of a texture set's uniform blocks lies.
    pub(super) draw_uniforms: foldhash::HashMap<(usize, usize), Range<u64>>,
    pub(super) readback_bytes: u64,
    pub(super) mistake: Option<Error>,
    /// For each resource, the passes that have written it. Their number is its version.
    writers: Vec<Vec<usize>>,
}

pub(super) enum Backing {
    Transient,
    Kept(Kept),
    /// A kept image that is made anew in this frame. It holds its old one until the frame has been submitted.
    Renewed(Kept),
    Texture(Texture),
    Static(Arc<gpu::Buffer>),
    Upload(Range<u64>),
    Readback(Range<u64>),
    Swapchain(AcquiredImage),
}

pub(super) enum Work {
    Dispatch {
        shading: Shading,
        groups: Groups,
    },
    Draw {
        shading: Shading,
        graphics: Graphics,
    },
    /// Zeroes the pass's one use.
    Clear,
    /// Copies the pass's first use to its second: all of it, or this area of an image.
    Copy(Option<[UVec2; 2]>),
}

/// How many workgroups a dispatch has.
#[derive(Clone, Copy)]
pub(super) enum Groups {
    Given([u32; 3]),
    /// An index into the pass's uses.
    InBuffer(usize),
}

impl Default for Graph {
    fn default() -> Self {
        Self::new()
    }
}

impl Graph {
    /// An empty frame.
    pub fn new() -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Self {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            shape: Shape { resources: Vec::with_capacity(USUAL_RESOURCES), passes: Vec::with_capacity(USUAL_PASSES) },
            backings: Vec::with_capacity(USUAL_RESOURCES),
            work: Vec::with_capacity(USUAL_PASSES),
            uploads: Vec::with_capacity(USUAL_UPLOAD_BYTES),
            draw_uniforms: Default::default(),
            readback_bytes: 0,
            mistake: None,
            writers: Vec::with_capacity(USUAL_RESOURCES),
        }
    }

    /// An image that lives within this frame. It holds nothing until a pass writes it.
    pub fn image(&mut self, name: impl Into<Name>, desc: ImageDesc) -> Image {
        Image::new(self.add(name.into(), Kind::Image(desc), Origin::Transient, Backing::Transient), desc)
    }

    /// A buffer of `len` elements that lives within this frame. It holds nothing until a pass writes it.
    /// The length is part of the frame's shape, so round up one that varies.
    pub fn buffer<T: ShaderData>(&mut self, name: impl Into<Name>, len: usize) -> Buffer<T> {
        let size = bytes_of::<T>(len);
        Buffer::new(self.add(name.into(), Kind::Buffer { size }, Origin::Transient, Backing::Transient), size)
    }

    /// A read-only copy of `data`, for this frame only. Its length may vary freely from frame to frame.
    pub fn upload<T: ShaderData>(&mut self, name: impl Into<Name>, data: &[T]) -> Buffer<T> {
        let size = bytes_of::<T>(data.len());
        let backing = Backing::Upload(append(&mut self.uploads, bytemuck::cast_slice(data), size));
        Buffer::new(self.add(name.into(), Kind::Buffer { size: 0 }, Origin::Constant, backing), size)
    }

    /// Lets this frame's passes read a texture.
    pub fn texture(&mut self, texture: &Texture) -> Image {
        let (name, desc) = (texture.0.name.clone().into(), texture.0.desc);
        Image::new(self.add(name, Kind::Image(desc), Origin::Constant, Backing::Texture(texture.clone())), desc)
    }

    /// The window's image, which is presentable when the frame ends.
    pub(crate) fn swapchain(&mut self, acquired: &AcquiredImage) -> Image {
        let (desc, backing) = (acquired.image.desc, Backing::Swapchain(acquired.clone()));
        Image::new(self.add("window".into(), Kind::Image(desc), Origin::Swapchain, backing), desc)
    }

    fn add(&mut self, name: Name, kind: Kind, origin: Origin, backing: Backing) -> Id {
        self.shape.resources.push(Resource { name, kind, origin });
        self.backings.push(backing);
        self.writers.push(Vec::new());
        Id { graph: self.id, index: self.backings.len() - 1, version: 0 }
    }

    fn fail(&mut self, error: Error) {
        self.mistake.get_or_insert(error);
    }

    /// Adds a use to `pass` and returns its index there, unless the handle is no good.
    fn add_use(&mut self, pass: &mut PassShape, source: &Source, access: Access, contents: Contents) -> Option<usize> {
        let Id { graph, index, version } = source.id;
        if graph != self.id {
            self.fail(Error::misuse(&pass.name, "a handle", "belongs to another frame's graph"));
            return None;
        }
        let resource = &self.shape.resources[index];
        let (part, whole) = (&source.part, resource.kind.whole());
        // A pass may write one mip of an image and read another, so its own writes make nothing stale.
        let overwriter = self.writers[index].get(version).and_then(|&writer| self.shape.passes.get(writer));
        let problem = if let Some(writer) = overwriter {
            format!("is used through a stale handle: pass `{}` has written it since", writer.name)
        } else if part.mips.is_empty()
            || part.layers.is_empty()
            || part.mips.end > whole.mips.end
            || part.layers.end > whole.layers.end
        {
            format!("does not exist: the image has {} mip levels and {} layers", whole.mips.end, whole.layers.end)
        } else {
            pass.uses.push(Use { resource: index, part: part.clone(), access, contents });
            return Some(pass.uses.len() - 1);
        };
        self.fail(Error::misuse(&pass.name, &resource.label(part), problem));
        None
    }

    /// Like [`Self::add_use`], and retires every copy of the handle but the one written through.
    fn add_write(
        &mut self,
        pass: &mut PassShape,
        target: Target<'_>,
        access: Access,
        contents: Contents,
    ) -> Option<usize> {
        let used = self.add_use(pass, &target.source, access, contents)?;
        let writers = &mut self.writers[target.id.index];
        writers.push(self.shape.passes.len());
        target.id.version = writers.len();
        Some(used)
    }

    /// What to call a handle in a message.
    fn label(&self, source: &Source) -> String {
        let resource = self.shape.resources.get(source.id.index).filter(|_| source.id.graph == self.id);
        resource.map_or_else(|| "a handle".into(), |resource| resource.label(&source.part))
    }

    fn add_pass(&mut self, pass: PassShape, work: Work) {
        self.shape.passes.push(pass);
        self.work.push(work);
    }
}

/// Pads `bytes` to `size`, and returns where they lie.
fn append(uploads: &mut Vec<u8>, bytes: &[u8], size: u64) -> Range<u64> {
    let start = uploads.len() as u64;
    uploads.extend_from_slice(bytes);
    uploads.resize((start + size).next_multiple_of(BUFFER_ALIGNMENT) as usize, 0);
    start..start + size
}

/// Vulkan has no empty buffers, so an empty one holds a single element.
fn bytes_of<T>(len: usize) -> u64 {
    // No device can allocate a terabyte, and capping keeps later sums from overflowing.
    (len.max(1) as u64).saturating_mul(size_of::<T>() as u64).min(1 << 40)
}
