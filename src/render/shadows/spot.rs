//! Shadow maps for the first few spot lights that ask for one. Objects cast them; terrain and grass do not.

use glam::Mat4;

use super::spot_views::Spot;
use crate::{
    gpu::{Format, ImageDesc, Sampler},
    graph::{Buffer, Image, Pass},
    render::{context::FrameContext, geometry::objects::casters::Casters},
    scene::Light,
    shader_struct,
};

shader_struct! {
    struct SpotData { clip_from_world: [Mat4; Light::MAX_SHADOWED] }
}

#[derive(Clone)]
pub struct SpotShadows {
    indices: Vec<usize>,
    data: Buffer<SpotData>,
    map: Image,
    is_soft: bool,
}

impl SpotShadows {
    pub fn draw(cx: &mut FrameContext<'_>, spots: &[Spot], casters: &[Casters]) -> Self {
        let mut map = match spots.first() {
            Some(spot) => cx.graph.image(
                "shadow.spots",
                ImageDesc::new(spot.lens.size, Format::D32_SFLOAT).with_layers(spots.len() as u32),
            ),
            None => cx.placeholders.depth.clone(),
        };
        let clip_from_world =
            std::array::from_fn(|layer| spots.get(layer).map_or(Mat4::IDENTITY, |it| it.lens.clip_from_world()));
        for (layer, casters) in casters.iter().enumerate() {
            let name = format!("shadow.spot.{layer}");
            casters.draw(cx, &name, &mut map, layer as u32, clip_from_world[layer], None);
        }
        Self {
            indices: spots.iter().map(|spot| spot.index).collect(),
            data: cx.graph.upload("spots", &[SpotData { clip_from_world }]),
            map,
            is_soft: cx.settings.shadow_taps > 1,
        }
    }

    /// The layer of the scene's light with this index; -1 if it has none.
    pub fn layer_of(&self, index: usize) -> f32 {
        self.indices.iter().position(|shadowed| *shadowed == index).map_or(-1.0, |layer| layer as f32)
    }

    /// Supplies `shadows/spot.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("spots", &self.data)
            .sample("spot_map", &self.map, Sampler::Shadow)
            .specialize("HAS_SPOT_SHADOWS", !self.indices.is_empty())
            .specialize("SOFTENS_SPOT_SHADOWS", self.is_soft)
    }
}
