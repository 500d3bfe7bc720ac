//! Maps: their pictures, samplers and transforms.

use std::{collections::HashMap, sync::Arc};

use glam::{Affine2, UVec2};
use serde_json::{Value, json};

use super::output::Output;
use crate::scene::{Filter, Picture, Sampler, Sampling, Wrap};

type Address = Option<*const Picture>;

#[derive(Default)]
pub(super) struct Textures {
    /// The file's images, in order.
    pub pictures: Vec<Arc<Picture>>,
    indices: HashMap<*const Picture, usize>,
    packed: HashMap<(Address, Address, usize), Option<Arc<Picture>>>,
}

impl Textures {
    /// glTF's `textureInfo`.
    pub fn reference(&mut self, out: &mut Output, picture: &Arc<Picture>, sampling: Sampling) -> Value {
        let source = *self.indices.entry(Arc::as_ptr(picture)).or_insert_with(|| {
            self.pictures.push(picture.clone());
            self.pictures.len() - 1
        });
        let sampler = out.share("samplers", sampler(sampling.sampler));
        let transform = (sampling.transform != Affine2::IDENTITY).then(|| {
            let (scale, angle, offset) = sampling.transform.to_scale_angle_translation();
            // V runs down the picture, so an anticlockwise turn is a negative one.
            json!({ "offset": offset, "rotation": 0.0 - angle, "scale": scale })
        });
        json!({
            "index": out.share("textures", json!({ "source": source, "sampler": sampler })),
            "texCoord": (sampling.uv_set > 0).then_some(1),
            "extensions": { "KHR_texture_transform": transform },
        })
    }

    /// One picture with roughness in green, and in blue the metalness that is in `channel` of its own.
    pub fn packed(
        &mut self,
        roughness: Option<&Arc<Picture>>,
        metallic: Option<&Arc<Picture>>,
        channel: usize,
    ) -> Option<Arc<Picture>> {
        let size = [roughness, metallic].into_iter().flatten().map(|it| it.size()).reduce(UVec2::max)?;
        let key = (roughness.map(Arc::as_ptr), metallic.map(Arc::as_ptr), channel);
        if key.0 == key.1 && channel == 2 {
            return roughness.cloned();
        }
        let pixel = |index: u32| {
            let uv = (UVec2::new(index % size.x, index / size.x).as_vec2() + 0.5) / size.as_vec2();
            [
                255,
                roughness.map_or(255, |it| it.nearest(uv)[1]),
                metallic.map_or(255, |it| it.nearest(uv)[channel]),
                255,
            ]
        };
        let pack = || Picture::new("metallic-roughness", size, (0..size.element_product()).map(pixel).collect());
        self.packed.entry(key).or_insert_with(|| pack().map(Arc::new)).clone()
    }
}

/// In OpenGL's numbers.
fn sampler(sampler: Sampler) -> Value {
    let wrap = |wrap| match wrap {
        Wrap::Repeat => 10497,
        Wrap::MirroredRepeat => 33648,
        Wrap::ClampToEdge => 33071,
    };
    let linear = |filter| u32::from(filter == Filter::Linear);
    let min = sampler.mip_filter.map_or(9728, |mip| 9984 + 2 * linear(mip)) + linear(sampler.min_filter);
    let mag = 9728 + linear(sampler.mag_filter);
    json!({ "wrapS": wrap(sampler.wrap_s), "wrapT": wrap(sampler.wrap_t), "magFilter": mag, "minFilter": min })
}
