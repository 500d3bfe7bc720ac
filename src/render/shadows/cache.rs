//! Draws the sun's cascaded shadow maps (CSM), and keeps the shadows of still casters from frame to frame.
//!
//! Culling marks each still caster as it is drawn, so it is drawn once, when its shadow first comes into view. A
//! cascade starts afresh when it has to move, or when the sun or the still casters change. The nearest cascades keep a
//! second map with the swaying plants, which they take turns to redraw. What moves is drawn over a copy.

use glam::{UVec2, Vec3};

use super::{
    cascades::{Cascade, Cascades},
    sun::SunShadows,
};
use crate::{
    gpu::{Format, ImageDesc},
    graph::KeptImage,
    render::{
        context::FrameContext,
        geometry::objects::{Drawables, Pyramid, Stale, Viewpoint, casters::Layer},
    },
    scene::{Overrides, Sun},
};

/// A cascade's depth range is its own width, so sixteen bits resolve a small part of a texel.
const FORMAT: Format = Format::D16_UNORM;

#[derive(Default)]
pub struct CascadeCache {
    map: Option<KeptImage>,
    cascades: Cascades,
    /// All else that the map depends on: the still casters, the wind and the LOD error.
    contents: Option<(u64, Vec3, f32)>,
    /// The nearest cascades with their plants.
    swayed: Option<KeptImage>,
    /// The texels of each of those that have their plants.
    planted: [[UVec2; 2]; Overrides::MAX_CASCADES as usize],
    /// In each cascade, plants stand as they did at this time, whenever they are drawn.
    times: [f64; Overrides::MAX_CASCADES as usize],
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
            (self.cascades, self.times) = (Cascades::default(), self.times.map(|_| scene.time));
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
        let swaying = if objects.has_swaying_casters() { settings.swaying_cascades.min(desc.layers) } else { 0 };
        let is_resized = self.swayed.as_ref().map_or(0, |map| map.desc().layers) != swaying || self.map.is_none();
        if is_resized {
            self.swayed = (swaying > 0).then(|| KeptImage::new("shadow.swayed", desc.with_layers(swaying)));
        }
        let is_stale = std::mem::replace(&mut self.contents, contents) != contents || is_resized || !settings.culls;
        let mut stale_in = |(index, cascade): (usize, &Cascade)| {
            let is_due = view.moment.frames_since_cut.checked_rem(swaying) == Some(index as u32);
            let has_swayed = is_due && std::mem::replace(&mut self.times[index], scene.time) != scene.time;
            let ([low, high], [first, last]) = (cascade.area, self.planted[index]);
            let has_left = (index as u32) < swaying && (low.cmplt(first).any() || high.cmpgt(last).any());
            let stale = match () {
                () if is_stale || !cascade.has_stayed => Stale::All,
                () if has_swayed || has_left => Stale::Plants,
                () => return Stale::None,
            };
            self.planted[index] = [low.saturating_sub(size / 32), (high + size / 32).min(size)];
            stale
        };
        let stale: Vec<_> = cascades.list.iter().enumerate().map(&mut stale_in).collect();
        let views: Vec<_> =
            cascades.list.iter().zip(&stale).map(|it| Viewpoint::sun(cx, cascades.axes, it.0, *it.1)).collect();

        let mut kept = cx.graph.kept_image(self.map.get_or_insert_with(|| KeptImage::new("shadow.still", desc)));
        let mut swayed = self.swayed.as_ref().map(|map| cx.graph.kept_image(map));
        let mut copy = (objects.has_moving_casters() || swaying > 0).then(|| cx.graph.image("shadow.map", desc));
        let tinted = ImageDesc { format: Format::R8G8B8A8_UNORM, ..desc };
        let mut glass = objects.has_glass_casters(cx, &views).then(|| cx.graph.image("shadow.glass", tinted));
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
            let frozen = view.binding_at(cx.graph, self.times[at]);
            let whole = |suffix| Layer { area: Some([UVec2::ZERO, size]), view: &frozen, ..layer(suffix) };
            let first = Layer { clears: stale[at] == Stale::All, ..whole("") };
            let cached = match swayed.as_mut().filter(|_| index < swaying) {
                Some(swayed) => {
                    casters.still.clone().draw(cx, &mut kept, &first);
                    // Out of turn it copies one texel that no filter reads, so that the frame keeps its shape.
                    let (area, plants) = match stale[at] {
                        Stale::None => (UVec2::ONE, casters.still.with(casters.swaying)),
                        _ => (size, casters.still.emptied().with(casters.swaying)),
                    };
                    cx.graph.copy_area(
                        format!("shadow.{index}.reset"),
                        kept.layer(index),
                        swayed.layer_mut(index),
                        [UVec2::ZERO, area],
                    );
                    plants.draw(cx, swayed, &Layer { area: Some(self.planted[at]), ..whole(".swaying") });
                    swayed.layer(index)
                }
                None => {
                    casters.still.with(casters.swaying).draw(cx, &mut kept, &first);
                    kept.layer(index)
                }
            };
            if let Some(copy) = &mut copy {
                cx.graph.copy_area(format!("shadow.{index}.copy"), cached, copy.layer_mut(index), cascade.area);
                casters.moving.draw(cx, copy, &layer(".moving"));
            }
            if let Some(glass) = &mut glass {
                casters.glass.draw_glass(cx, copy.as_ref().unwrap_or(&kept), glass, &layer(".glass"));
            }
        });
        distant.with_cascades(cx, cascades, copy.unwrap_or(kept), glass)
    }
}
