//! Draws the sun's cascaded shadow maps (CSM), and keeps the shadows of still casters from frame to frame.
//!
//! Culling marks each still caster as it is drawn, so it is drawn once, when its shadow first comes into view. A
//! cascade starts afresh when it has to move, or when the sun or the still casters change. What moves is drawn over a
//! copy.

use glam::{UVec2, Vec3};

use super::{cascades::Cascades, sun::SunShadows};
use crate::{
    gpu::{Format, ImageDesc},
    graph::KeptImage,
    render::{
        context::FrameContext,
        geometry::objects::{Drawables, Pyramid, Viewpoint, casters::Layer},
    },
    scene::Sun,
};

/// A cascade's depth range is its own width, so sixteen bits resolve a small part of a texel.
const FORMAT: Format = Format::D16_UNORM;

#[derive(Default)]
pub struct CascadeCache {
    map: Option<KeptImage>,
    cascades: Cascades,
    /// All else that the map depends on: the still casters, the wind and the LOD error.
    contents: Option<(u64, Vec3, f32)>,
    /// Cached plants stand as they did at this time, whenever they are drawn.
    time: f64,
}

impl CascadeCache {
    /// Adds the cascades to `distant`. `pyramid` is this frame's.
    pub fn draw(
        &mut self,
        cx: &mut FrameContext<'_>,
        sun: Option<&Sun>,
        objects: &mut Drawables,
        pyramid: Option<&Pyramid>,
        distant: SunShadows,
    ) -> SunShadows {
        let FrameContext { scene, view, settings, .. } = *cx;
        if view.moment.is_cut() {
            (self.cascades, self.time) = (Cascades::default(), scene.time);
        }
        self.cascades = Cascades::fit(&view.lens, sun, settings, &self.cascades);
        let (cascades, size) = (&self.cascades, UVec2::splat(settings.shadow_size));
        let desc = ImageDesc::new(size, FORMAT).with_layers(cascades.list.len() as u32);
        self.map.take_if(|map| map.desc() != desc);
        if cascades.list.is_empty() {
            return distant;
        }
        let wind = scene.environment.wind;
        let contents = Some((objects.still_id, wind.direction.extend(wind.strength), settings.shadow_lod_error));
        let is_stale =
            std::mem::replace(&mut self.contents, contents) != contents || self.map.is_none() || !settings.culls;
        let forgets = |index: usize| is_stale || !cascades.list[index].has_stayed;
        let viewpoint = |(index, cascade)| {
            Viewpoint::sun(cx, cascades.axes, cascade, index < settings.swaying_cascades as usize, forgets(index))
        };
        let views: Vec<_> = cascades.list.iter().enumerate().map(viewpoint).collect();

        let mut kept = cx.graph.kept_image(self.map.get_or_insert_with(|| KeptImage::new("shadow.still", desc)));
        let mut copy = objects.has_moving_casters(&views[0]).then(|| cx.graph.image("shadow.map", desc));
        let tinted = ImageDesc { format: Format::R8G8B8A8_UNORM, ..desc };
        let mut glass = objects.has_glass_casters(cx, &views).then(|| cx.graph.image("shadow.glass", tinted));
        let frozen = view.binding_at(cx.graph, self.time);
        // A particle takes the shadow at its centre, which may be hidden while its edge is not.
        let pyramid = pyramid.filter(|_| scene.emitters.is_empty());
        objects.cast(cx, "shadow.cull", &views, Some(pyramid), |cx, at, casters| {
            let (index, cascade) = (at as u32, &cascades.list[at]);
            let layer = |suffix: &str| Layer {
                name: format!("shadow.{index}{suffix}"),
                index,
                clip_from_world: cascades.clip_from_world(cascade),
                area: Some(cascade.area),
                view: &view.binding,
                clears: false,
            };
            let whole = Layer { area: Some([UVec2::ZERO, size]), view: &frozen, clears: forgets(at), ..layer("") };
            casters.still.draw(cx, &mut kept, &whole);
            if let Some(copy) = &mut copy {
                cx.graph.copy_area(
                    format!("shadow.{index}.copy"),
                    kept.layer(index),
                    copy.layer_mut(index),
                    cascade.area,
                );
                casters.moving.draw(cx, copy, &layer(".moving"));
            }
            if let Some(glass) = &mut glass {
                casters.glass.draw_glass(cx, copy.as_ref().unwrap_or(&kept), glass, &layer(".glass"));
            }
        });
        distant.with_cascades(cx, cascades, copy.unwrap_or(kept), glass)
    }
}
