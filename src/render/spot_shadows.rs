//! Shadow maps for the first few spot lights that ask for one. Objects cast them; terrain and grass do not.

use glam::{Mat4, UVec2};

use super::{
    objects::Visible,
    settings::Settings,
    view::{Lens, View},
};
use crate::{
    gpu::{Format, ImageDesc, Sampler},
    graph::{Buffer, Graph, Image, Pass},
    scene::{Camera, Light, Scene},
    shader_struct,
};

/// A wider cone is shadowed only out to this many degrees from its axis.
const MAX_ANGLE: f32 = 75.0;

shader_struct! {
    struct SpotData { clip_from_world: [Mat4; Light::MAX_SHADOWED] }
}

/// A light that casts shadows, and its view.
pub(super) struct Spot {
    /// Among the scene's lights.
    pub index: usize,
    pub lens: Lens,
    pub range: f32,
}

pub(super) struct SpotShadows {
    indices: Vec<usize>,
    data: Buffer<SpotData>,
    map: Image,
    is_soft: bool,
}

pub(super) fn spots(scene: &Scene, settings: &Settings) -> Vec<Spot> {
    let spot = |(index, light): (usize, &Light)| {
        let cone = light.cone.filter(|cone| cone.shadows)?;
        let (target, fov) =
            (light.position + cone.direction.normalize_or_zero() * 10.0, 2.0 * cone.outer_angle.min(MAX_ANGLE) + 1.0);
        let camera = Camera { eye: light.position, target, fov, ..Camera::default() };
        Some(Spot { index, lens: Lens::new(&camera, UVec2::splat(settings.spot_shadow_size)), range: light.range })
    };
    scene.lights.iter().enumerate().filter_map(spot).take(Light::MAX_SHADOWED).collect()
}

impl SpotShadows {
    /// `placeholder` is any depth image.
    pub fn draw(
        graph: &mut Graph,
        spots: &[Spot],
        objects: &Visible,
        view: &View,
        placeholder: &Image,
        settings: &Settings,
    ) -> Self {
        let mut map = match spots.first() {
            Some(spot) => graph.image(
                "shadow.spots",
                ImageDesc::new(spot.lens.size, Format::D32_SFLOAT).with_layers(spots.len() as u32),
            ),
            None => placeholder.clone(),
        };
        let clip_from_world =
            std::array::from_fn(|layer| spots.get(layer).map_or(Mat4::IDENTITY, |it| it.lens.clip_from_world()));
        for (layer, casters) in objects.spot_casters.iter().enumerate() {
            let name = format!("shadow.spot.{layer}");
            casters.draw(graph, &name, (&mut map, layer as u32), clip_from_world[layer], view, None);
        }
        Self {
            indices: spots.iter().map(|spot| spot.index).collect(),
            data: graph.upload("spots", &[SpotData { clip_from_world }]),
            map,
            is_soft: settings.shadow_taps > 1,
        }
    }

    /// The layer of the scene's light with this index; -1 if it has none.
    pub fn layer_of(&self, index: usize) -> f32 {
        self.indices.iter().position(|shadowed| *shadowed == index).map_or(-1.0, |layer| layer as f32)
    }

    /// Supplies `spot_shadows.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("spots", &self.data)
            .sample("spot_map", &self.map, Sampler::Shadow)
            .switch("HAS_SPOT_SHADOWS", !self.indices.is_empty())
            .switch("SOFTENS_SPOT_SHADOWS", self.is_soft)
    }
}
