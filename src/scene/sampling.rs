//! How a picture is laid on a surface.

use std::sync::Arc;

use glam::Affine2;

use super::Picture;

/// A picture, and how it is sampled.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(alias = "texture")]
pub struct Map {
    /// Its texels.
    pub picture: Arc<Picture>,
    /// Where and how they are read.
    pub sampling: Sampling,
}

builders!(Map: sampling: Sampling);

impl Map {
    /// `picture`, sampled the default way.
    pub fn new(picture: Arc<Picture>) -> Self {
        Self { picture, sampling: Sampling::default() }
    }
}

/// Where and how a map is read. The default is the first UV set as it is, repeating and trilinear.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Sampling {
    /// 0 for [`Vertex::uv`](super::Vertex::uv); 1 for [`Mesh::uv1`](super::Mesh::uv1), if the mesh has it.
    pub uv_set: u8,
    /// From the mesh's texture coordinates to the picture's.
    #[doc(alias = "KHR_texture_transform")]
    pub transform: Affine2,
    /// Wrapping and filtering.
    pub sampler: Sampler,
}

builders!(Sampling: uv_set: u8, transform: Affine2, sampler: Sampler);

/// Wrapping and filtering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Sampler {
    /// Across the picture.
    pub wrap_s: Wrap,
    /// Down the picture.
    pub wrap_t: Wrap,
    /// Where a texel is larger than a pixel.
    pub mag_filter: Filter,
    /// Where it is smaller.
    pub min_filter: Filter,
    /// Between mip levels. With none, only the finest level is read.
    pub mip_filter: Option<Filter>,
}

builders! {
    Sampler:
    wrap_s: Wrap,
    wrap_t: Wrap,
    mag_filter: Filter,
    min_filter: Filter,
    mip_filter: impl Into<Option<Filter>>,
}

impl Default for Sampler {
    fn default() -> Self {
        let (wrap, filter) = (Wrap::Repeat, Filter::Linear);
        Self { wrap_s: wrap, wrap_t: wrap, mag_filter: filter, min_filter: filter, mip_filter: Some(filter) }
    }
}

/// What lies beyond a picture's edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// The picture again.
    Repeat,
    /// Its mirror image.
    MirroredRepeat,
    /// The texel at the edge.
    ClampToEdge,
}

/// What lies between samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// The nearest one.
    Nearest,
    /// A blend of those around.
    Linear,
}
