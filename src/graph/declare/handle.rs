//! Typed, versioned handles. A read borrows one; a write borrows it mutably and moves it on a version.

use std::marker::PhantomData;

use glam::UVec2;

use crate::gpu::{ImageDesc, Layout, ShaderData, Subresources};

#[derive(Clone, Copy, Debug)]
pub(super) struct Id {
    pub graph: u64,
    pub index: usize,
    pub version: usize,
}

/// An image in one [`Graph`](super::Graph). A clone goes stale when the image is written through another.
#[derive(Clone, Debug)]
pub struct Image {
    id: Id,
    desc: ImageDesc,
}

impl Image {
    pub(super) fn new(id: Id, desc: ImageDesc) -> Self {
        Self { id, desc }
    }

    /// Its size and format.
    pub fn desc(&self) -> ImageDesc {
        self.desc
    }

    /// Width and height of its first mip level.
    pub fn size(&self) -> UVec2 {
        self.desc.size
    }

    /// One mip level, to read.
    pub fn mip(&self, mip: u32) -> Source {
        self.part(Subresources { mips: mip..mip.saturating_add(1), ..self.desc.whole() })
    }

    /// One layer, to read.
    pub fn layer(&self, layer: u32) -> Source {
        self.part(Subresources { layers: layer..layer.saturating_add(1), ..self.desc.whole() })
    }

    /// One mip level, to write.
    pub fn mip_mut(&mut self, mip: u32) -> Target<'_> {
        Target { source: self.mip(mip), id: &mut self.id }
    }

    /// One layer, to write.
    pub fn layer_mut(&mut self, layer: u32) -> Target<'_> {
        Target { source: self.layer(layer), id: &mut self.id }
    }

    fn part(&self, part: Subresources) -> Source {
        Source { id: self.id, part, content: Content::Image(self.desc) }
    }
}

/// A buffer of `T` in one [`Graph`](super::Graph). A clone goes stale when the buffer is written through another.
#[derive(Clone, Debug)]
pub struct Buffer<T> {
    id: Id,
    size: u64,
    element: PhantomData<T>,
}

impl<T> Buffer<T> {
    pub(super) fn new(id: Id, size: u64) -> Self {
        Self { id, size, element: PhantomData }
    }

    pub(super) fn len(&self) -> u64 {
        self.size / size_of::<T>().max(1) as u64
    }
}

/// What a pass reads: `&image`, `&buffer`, [`Image::mip`] or [`Image::layer`].
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) id: Id,
    pub(super) part: Subresources,
    pub(super) content: Content,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Content {
    Image(ImageDesc),
    Buffer { element: Layout, size: u64 },
}

/// What a pass writes: `&mut image`, `&mut buffer`, [`Image::mip_mut`] or [`Image::layer_mut`].
#[derive(Debug)]
pub struct Target<'a> {
    pub(super) source: Source,
    pub(super) id: &'a mut Id,
}

impl From<&Image> for Source {
    fn from(image: &Image) -> Self {
        image.part(image.desc.whole())
    }
}

impl<T: ShaderData> From<&Buffer<T>> for Source {
    fn from(buffer: &Buffer<T>) -> Self {
        let content = Content::Buffer { element: Layout::of::<T>(), size: buffer.size };
        Self { id: buffer.id, part: Subresources::SINGLE, content }
    }
}

impl<'a> From<&'a mut Image> for Target<'a> {
    fn from(image: &'a mut Image) -> Self {
        Self { source: Source::from(&*image), id: &mut image.id }
    }
}

impl<'a, T: ShaderData> From<&'a mut Buffer<T>> for Target<'a> {
    fn from(buffer: &'a mut Buffer<T>) -> Self {
        Self { source: Source::from(&*buffer), id: &mut buffer.id }
    }
}
