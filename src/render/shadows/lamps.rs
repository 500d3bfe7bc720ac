//! The shadow maps of point and spot lights. They are layers of one kept image, and each is drawn again only when its
//! light or something in its view has changed. Objects cast them; terrain and grass do not.

use glam::Mat4;

use super::lamp_views::LampView;
use crate::{
    gpu::{Format, ImageDesc, Sampler},
    graph::{Buffer, Image, KeptImage, Pass},
    render::{context::FrameContext, geometry::objects::casters::Casters},
    scene::Light,
    shader_struct,
};

const MAX_LAYERS: usize = 6 * Light::MAX_SHADOWED;

shader_struct! {
    struct LampData { clip_from_world: [Mat4; MAX_LAYERS] }
}

#[derive(Default)]
pub struct LampShadowCache {
    map: Option<KeptImage>,
    /// What each layer holds.
    contents: Vec<u64>,
}

#[derive(Clone)]
pub struct LampShadows {
    /// For each layer, its light and whether it is a face of a cube.
    layers: Vec<(usize, bool)>,
    data: Buffer<LampData>,
    map: Image,
    is_soft: bool,
}

impl LampShadowCache {
    /// This frame's views, with what their layers hold.
    pub fn views(&mut self, cx: &FrameContext<'_>) -> Vec<LampView> {
        let mut views = LampView::all(cx);
        let layers = views.len().next_multiple_of(2) as u32;
        let desc = views.first().map(|it| ImageDesc::new(it.lens.size, Format::D32_SFLOAT).with_layers(layers));
        if desc != self.map.as_ref().map(KeptImage::desc) {
            *self = Self { map: desc.map(|desc| KeptImage::new("shadow.lamps", desc)), contents: Vec::new() };
        }
        views.iter_mut().zip(&self.contents).for_each(|(view, contents)| view.contents = *contents);
        views
    }

    /// Draws the layers that have casters, which are those that are out of date.
    pub fn draw(&mut self, cx: &mut FrameContext<'_>, views: &[LampView], casters: &[Option<Casters>]) -> LampShadows {
        let mut map = self.map.as_ref().map_or_else(|| cx.placeholders.depth.clone(), |map| cx.graph.kept_image(map));
        let clip_from_world =
            std::array::from_fn(|at| views.get(at).map_or(Mat4::ZERO, |it| it.lens.clip_from_world()));
        for (layer, casters) in casters.iter().enumerate().filter_map(|(layer, it)| Some((layer, it.as_ref()?))) {
            casters.draw(cx, &format!("shadow.lamp.{layer}"), &mut map, layer as u32, clip_from_world[layer], None);
        }
        self.contents = views.iter().map(|view| view.contents).collect();
        LampShadows {
            layers: views.iter().map(|view| (view.light, view.is_cube_face)).collect(),
            data: cx.graph.upload("lamp_views", &[LampData { clip_from_world }]),
            map,
            is_soft: cx.settings.shadow_taps > 1,
        }
    }
}

impl LampShadows {
    /// The first layer of the scene's light with this index, and a half more if it has a cube; -1 if it has none.
    pub fn layer_of(&self, index: usize) -> f32 {
        let first = self.layers.partition_point(|layer| layer.0 < index);
        self.layers.get(first).filter(|it| it.0 == index).map_or(-1.0, |it| first as f32 + 0.5 * f32::from(it.1))
    }

    /// Supplies `shadows/lamps.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        pass.read("lamp_views", &self.data)
            .sample("lamp_map", &self.map, Sampler::Shadow)
            .specialize("HAS_LAMP_SHADOWS", !self.layers.is_empty())
            .specialize("SOFTENS_LAMP_SHADOWS", self.is_soft)
    }
}
