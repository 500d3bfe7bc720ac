//! Resources that outlive a frame.

use std::{
    marker::PhantomData,
    sync::{
        Arc, Mutex, MutexGuard,
        atomic::{AtomicBool, Ordering},
    },
};

use ash::vk::ImageUsageFlags;

use super::{Backing, Buffer, Graph, Image, Work, bytes_of, handle::Id};
use crate::{
    gpu::{self, Device, ImageDesc, ShaderData, Subresources},
    graph::{
        Error, Name,
        access::{Access, State},
        physical::Physical,
        shape::{Contents, Kind, Origin, PassKind, PassShape, Use},
    },
};

/// What a kept image or buffer carries from one frame to the next: itself, and its cells' states.
type Carried = (Physical, Vec<State>);

#[derive(Clone)]
pub(in crate::graph) struct Kept {
    carried: Arc<Mutex<Option<Carried>>>,
    /// Whether a shader has ever had it as a storage image. The two images of a history share this.
    is_storage: Arc<AtomicBool>,
}

impl Kept {
    fn new() -> Self {
        Self { carried: Arc::default(), is_storage: Arc::default() }
    }

    pub fn is_storage(&self) -> bool {
        self.is_storage.load(Ordering::Relaxed)
    }

    /// None until a frame has used it.
    pub fn lock(&self) -> MutexGuard<'_, Option<Carried>> {
        gpu::lock(&self.carried)
    }
}

/// An image whose contents last from frame to frame. It starts as zeroes and is freed when dropped.
pub struct KeptImage {
    name: Name,
    desc: ImageDesc,
    kept: Kept,
}

impl KeptImage {
    /// Nothing is allocated until a frame uses it.
    pub fn new(name: impl Into<Name>, desc: ImageDesc) -> Self {
        Self { name: name.into(), desc, kept: Kept::new() }
    }

    /// Its size and format.
    pub fn desc(&self) -> ImageDesc {
        self.desc
    }
}

/// A buffer whose contents last from frame to frame. It starts as zeroes and is freed when dropped.
pub struct KeptBuffer<T> {
    name: Name,
    size: u64,
    kept: Kept,
    element: PhantomData<T>,
}

impl<T: ShaderData> KeptBuffer<T> {
    /// Room for `len` elements. Nothing is allocated until a frame uses it.
    pub fn new(name: impl Into<Name>, len: usize) -> Self {
        Self { name: name.into(), size: bytes_of::<T>(len), kept: Kept::new(), element: PhantomData }
    }
}

/// Two kept images that change places every frame, so that a pass can read what the last frame wrote.
pub struct History {
    previous: KeptImage,
    current: KeptImage,
}

impl History {
    /// Nothing is allocated until a frame uses it.
    pub fn new(name: &str, desc: ImageDesc) -> Self {
        let [previous, mut current] =
            ["previous", "current"].map(|role| KeptImage::new(format!("{name}.{role}"), desc));
        current.kept.is_storage = previous.kept.is_storage.clone();
        Self { previous, current }
    }
}

/// A read-only buffer that is uploaded once.
#[derive(Clone)]
pub struct StaticBuffer<T> {
    name: Name,
    buffer: Arc<gpu::Buffer>,
    element: PhantomData<T>,
}

impl<T: ShaderData> StaticBuffer<T> {
    /// Uploads `data` for use as a uniform, storage or instance buffer.
    pub fn new(device: &Arc<Device>, name: impl Into<Name>, data: &[T]) -> Result<Self, gpu::Error> {
        let (name, placeholder) = (name.into(), [T::zeroed()]);
        let bytes = bytemuck::cast_slice(if data.is_empty() { &placeholder } else { data });
        let buffer = Arc::new(gpu::Buffer::filled(device, &name, gpu::Buffer::READABLE, &[bytes])?);
        Ok(Self { name, buffer, element: PhantomData })
    }
}

impl Graph {
    /// Brings a kept image into this frame. Passes that write it are never culled.
    pub fn kept_image(&mut self, image: &KeptImage) -> Image {
        let (id, is_new) = self.add_kept(&image.name, Kind::Image(image.desc), &image.kept);
        let mut handle = Image::new(id, image.desc);
        if is_new {
            self.clear(format!("{}.init", image.name), &mut handle);
        }
        handle
    }

    /// Brings a kept buffer into this frame. Passes that write it are never culled.
    pub fn kept_buffer<T: ShaderData>(&mut self, buffer: &KeptBuffer<T>) -> Buffer<T> {
        let (id, is_new) = self.add_kept(&buffer.name, Kind::Buffer { size: buffer.size }, &buffer.kept);
        let mut handle = Buffer::new(id, buffer.size);
        if is_new {
            self.clear(format!("{}.init", buffer.name), &mut handle);
        }
        handle
    }

    /// Returns what the last frame wrote (zeroes at first), and the image for this frame to write.
    pub fn history(&mut self, history: &mut History) -> (Image, Image) {
        // The names stay where they are, so every frame has the same shape.
        std::mem::swap(&mut history.previous.kept, &mut history.current.kept);
        (self.kept_image(&history.previous), self.kept_image(&history.current))
    }

    /// Lets this frame's passes read a static buffer.
    pub fn static_buffer<T: ShaderData>(&mut self, buffer: &StaticBuffer<T>) -> Buffer<T> {
        let backing = Backing::Static(buffer.buffer.clone());
        Buffer::new(
            self.add(buffer.name.clone(), Kind::Buffer { size: 0 }, Origin::Constant, backing),
            buffer.buffer.size,
        )
    }

    /// Notes which kept images this frame has as storage images. One that was made without that usage is replaced,
    /// and passes that copy its contents go first. It is the last step of declaring.
    pub(in crate::graph) fn move_outgrown_images(&mut self) {
        let mut outgrown = Vec::new();
        let uses = self.shape.passes.iter().flat_map(|pass| &pass.uses);
        for index in uses.filter(|it| matches!(it.access, Access::Storage { .. })).map(|it| it.resource) {
            let Backing::Kept(kept) = &self.backings[index] else { continue };
            kept.is_storage.store(true, Ordering::Relaxed);
            let lacks_it = |(physical, _): &Carried| matches!(physical, Physical::Image(image) if !image.usage.contains(ImageUsageFlags::STORAGE));
            if let Some(old) =
                kept.lock().as_ref().filter(|it| lacks_it(it) && !outgrown.iter().any(|(it, _)| *it == index))
            {
                outgrown.push((index, old.clone()));
            }
        }
        outgrown.into_iter().for_each(|(index, old)| self.replace_kept(index, old));
    }

    fn replace_kept(&mut self, index: usize, old: Carried) {
        let resource = &mut self.shape.resources[index];
        let (name, kind) = (Name::from(format!("{}.outgrown", resource.name)), resource.kind);
        let states = std::mem::replace(&mut resource.origin, Origin::Kept(vec![State::default(); kind.cell_count()]));
        if let Backing::Kept(kept) = &self.backings[index] {
            self.backings[index] = Backing::Renewed(kept.clone());
        }
        let holder = Kept { carried: Arc::new(Mutex::new(Some(old))), ..Kept::new() };
        let source = self.add(name.clone(), kind, states, Backing::Kept(holder)).index;
        for mip in kind.whole().mips {
            let part = Subresources { mips: mip..mip + 1, ..kind.whole() };
            let uses = vec![
                Use { resource: source, part: part.clone(), access: Access::CopySource, contents: Contents::Needed },
                Use { resource: index, part, access: Access::CopyTarget, contents: Contents::Discarded },
            ];
            self.shape.passes.insert(0, PassShape { name: name.clone(), kind: PassKind::Transfer, uses });
            self.work.insert(0, Work::Copy(None));
        }
    }

    /// Also returns whether no frame has used the resource yet.
    fn add_kept(&mut self, name: &Name, kind: Kind, kept: &Kept) -> (Id, bool) {
        if self
            .backings
            .iter()
            .any(|backing| matches!(backing, Backing::Kept(other) if Arc::ptr_eq(&other.carried, &kept.carried)))
        {
            let last_pass = self.shape.passes.last().map_or("(none yet)", |pass| &pass.name);
            self.fail(Error::misuse(last_pass, name, "is brought into the frame a second time after this pass"));
        }
        let states = kept.lock().as_ref().map(|(_, states)| states.clone());
        let is_new = states.is_none();
        let origin = Origin::Kept(states.unwrap_or_else(|| vec![State::default(); kind.cell_count()]));
        (self.add(name.clone(), kind, origin, Backing::Kept(kept.clone())), is_new)
    }
}
