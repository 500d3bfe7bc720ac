//! The shadow maps of point and spot lights. They are layers of one kept image, and each is drawn again only when its
//! light or something in its view has changed. Objects cast them; terrain and grass do not.

use glam::Mat4;

use super::lamp_views::LampView;
use crate::{
    gpu::{Format, ImageDesc, Sampler},
    graph::{Buffer, Image, KeptImage, Pass},
    render::{
        context::FrameContext,
        geometry::objects::{Drawables, Viewpoint, casters::Layer},
    },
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
    /// A hash of what each layer holds; zero for nothing.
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
    /// Draws the layers that are out of date.
    pub fn draw(&mut self, cx: &mut FrameContext<'_>, objects: &mut Drawables) -> LampShadows {
        let (views, binding) = (LampView::all(cx), &cx.view.binding);
        let layers = views.len().next_multiple_of(2) as u32;
        let desc = views.first().map(|it| ImageDesc::new(it.lens.size, Format::D32_SFLOAT).with_layers(layers));
        if desc != self.map.as_ref().map(KeptImage::desc) {
            *self =
                Self { map: desc.map(|desc| KeptImage::new("shadow.lamps", desc)), contents: vec![0; layers as usize] };
        }
        let mut map = self.map.as_ref().map_or_else(|| cx.placeholders.depth.clone(), |map| cx.graph.kept_image(map));
        let clip_from_world =
            std::array::from_fn(|at| views.get(at).map_or(Mat4::ZERO, |it| it.lens.clip_from_world()));

        let is_stale = |layer: &usize| {
            let contents = objects.seen_by(&views[*layer], cx.scene.time);
            std::mem::replace(&mut self.contents[*layer], contents) != contents
        };
        let stale: Vec<_> =
            (0..views.len()).filter(|at| views[*at].matters || cx.settings.is_warm_up).filter(is_stale).collect();
        let viewpoints: Vec<_> = stale.iter().map(|layer| Viewpoint::lamp(cx, &views[*layer])).collect();
        objects.cast(cx, "shadow.lamp.cull", &viewpoints, None, |cx, at, casters| {
            let (name, index, clip_from_world) =
                (format!("shadow.lamp.{}", stale[at]), stale[at] as u32, clip_from_world[stale[at]]);
            casters.still.with(casters.swaying).with(casters.moving).draw(
                cx,
                &mut map,
                &Layer { name, index, clip_from_world, area: None, view: binding, clears: true },
            );
        });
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
