//! A material's references to textures: their pictures, samplers, transforms and UV sets.

use glam::{Affine2, Vec2};
use gltf_json::{
    texture::{MagFilter, MinFilter, WrappingMode},
    validation::Checked::{self, Valid},
};
use serde::Deserialize;

use super::{document::Document, images::Pictures};
use crate::{
    formats::Error,
    scene::{Filter, Map, Sampler, Sampling, Wrap},
};

/// glTF's `textureInfo`.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Reference {
    pub index: usize,
    #[serde(default)]
    pub tex_coord: u32,
    /// Of a normal map.
    pub scale: Option<f32>,
}

impl Reference {
    pub fn new(index: gltf_json::Index<gltf_json::Texture>, tex_coord: u32) -> Self {
        Self { index: index.value(), tex_coord, scale: None }
    }
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
struct TextureTransform {
    offset: Vec2,
    rotation: f32,
    scale: Option<Vec2>,
    tex_coord: Option<u32>,
}

/// Reads the maps of one material.
pub(super) struct Maps<'a> {
    pub document: &'a Document<'a>,
    pictures: &'a Pictures,
    /// The file's numbers for the two UV sets that a mesh keeps, as far as they are taken.
    uv_sets: [Option<u32>; 2],
}

impl<'a> Maps<'a> {
    pub fn new(document: &'a Document, pictures: &'a Pictures) -> Self {
        Self { document, pictures, uv_sets: [None; 2] }
    }

    pub fn uv_sets(&self) -> [u32; 2] {
        [self.uv_sets[0].unwrap_or(0), self.uv_sets[1].unwrap_or(1)]
    }

    /// The member `name` of the object at `at`. None too if its picture could not be read.
    pub fn read(&mut self, reference: Option<Reference>, at: &str, name: &str) -> Result<Option<Map>, Error> {
        let (Some(reference), document) = (reference, self.document) else { return Ok(None) };
        let at = format!("{at}.{name}");
        let texture = document.get(&document.root.textures, reference.index, format_args!("{at}.index"))?;
        let at_sampler = format!("textures[{}].sampler", reference.index);
        let given = texture.sampler.map(|it| document.get(&document.root.samplers, it.value(), at_sampler));
        let sampler = given.transpose()?.map(sampler).unwrap_or_default();
        let (given, _) = document.extension::<TextureTransform>(&at, "KHR_texture_transform")?.unwrap_or_default();
        // V runs down the picture, so an anticlockwise turn is a negative one.
        let transform =
            Affine2::from_scale_angle_translation(given.scale.unwrap_or(Vec2::ONE), -given.rotation, given.offset);
        let Some(picture) = self.pictures.get(&reference.index).cloned() else { return Ok(None) };
        let uv_set = self.slot_for(given.tex_coord.unwrap_or(reference.tex_coord), &at);
        Ok(Some(Map { picture, sampling: Sampling { uv_set, transform, sampler } }))
    }

    /// Sets 0 and 1 keep their numbers if they can.
    fn slot_for(&mut self, set: u32, at: &str) -> u8 {
        let free = if set == 0 { [0, 1] } else { [1, 0] }.into_iter().find(|slot| self.uv_sets[*slot].is_none());
        let Some(slot) = self.uv_sets.iter().position(|it| *it == Some(set)).or(free) else {
            self.document.warn(at, "is the material's third UV set; only two are kept, and it gets the first");
            return 0;
        };
        self.uv_sets[slot] = Some(set);
        slot as u8
    }
}

/// What is left out or not understood gets the default.
fn sampler(json: &gltf_json::texture::Sampler) -> Sampler {
    use Filter::{Linear, Nearest};
    let wrap = |mode: Checked<WrappingMode>| match mode {
        Valid(WrappingMode::ClampToEdge) => Wrap::ClampToEdge,
        Valid(WrappingMode::MirroredRepeat) => Wrap::MirroredRepeat,
        _ => Wrap::Repeat,
    };
    let (min_filter, mip_filter) = match json.min_filter {
        Some(Valid(MinFilter::Nearest)) => (Nearest, None),
        Some(Valid(MinFilter::Linear)) => (Linear, None),
        Some(Valid(MinFilter::NearestMipmapNearest)) => (Nearest, Some(Nearest)),
        Some(Valid(MinFilter::LinearMipmapNearest)) => (Linear, Some(Nearest)),
        Some(Valid(MinFilter::NearestMipmapLinear)) => (Nearest, Some(Linear)),
        _ => (Linear, Some(Linear)),
    };
    let mag_filter = if json.mag_filter == Some(Valid(MagFilter::Nearest)) { Nearest } else { Linear };
    Sampler { wrap_s: wrap(json.wrap_s), wrap_t: wrap(json.wrap_t), mag_filter, min_filter, mip_filter }
}
