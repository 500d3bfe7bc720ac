//! What the camera sees of the objects, by two-phase occlusion culling.
//!
//! The early phase draws what the last frame's depth pyramid does not hide. The pyramid is then made anew from that,
//! and the late phase draws whatever else it does not hide. So a stale pyramid costs time, and never a pixel.

use super::{
    Drawables,
    batches::Batch,
    culling::{Culled, Phase, Picked, pyramid::Pyramid, tables::Hull, viewpoint::Viewpoint},
    shading::{DrawGroup, Shading},
    streams::Streams,
    style::Style,
    variant,
};
use crate::{
    graph::Draw,
    render::{context::FrameContext, view::region::Region},
};

/// Fewer triangles than this are drawn sooner than a depth pyramid is made.
const FEWEST_WORTH_OCCLUDING: u64 = 100_000;

/// One phase's draws for the G-buffer.
pub struct OpaqueDraws {
    pub streams: Streams,
    /// They begin with the standard shading.
    pub groups: Vec<DrawGroup>,
}

/// The draws of the passes after the G-buffer, all indexing into `streams`.
pub struct Visible {
    pub streams: Streams,
    /// They begin with the standard shading.
    pub translucent: Vec<DrawGroup>,
    /// The opaque draws that are shaded in a forward pass.
    pub layered: Vec<DrawGroup>,
    /// The other opaque draws that give off light.
    pub emissive: Vec<DrawGroup>,
    /// Where glass can be seen, if anywhere; and whether any of it blurs what is behind.
    pub glass_region: Option<Region>,
    pub has_rough_glass: bool,
    pub has_smooth: bool,
    pub has_occlusion_maps: bool,
    pub translucent_region: Region,
    /// Roughly the stops of light that alpha-blended layers take, summed over the pixels.
    pub translucent_cover: f32,
}

pub struct CameraCulling {
    results: Culled,
    /// Those that later passes need, each with its shading.
    translucent: Vec<(Shading, Draw)>,
    layered: Vec<(Shading, Draw)>,
    emissive: Vec<(Shading, Draw)>,
    translucent_region: Region,
    glass_region: Option<Region>,
    has_rough_glass: bool,
}

fn is_layered(style: &Style) -> bool {
    style.shading == Shading::Layered && !style.is_translucent
}

impl Drawables {
    pub fn is_worth_occluding(&self, cx: &FrameContext<'_>) -> bool {
        let triangles = self.scenery.triangles + self.actors.triangles;
        cx.settings.culls && triangles >= FEWEST_WORTH_OCCLUDING || cx.settings.is_warm_up
    }

    fn translucent_cover(&self, cx: &FrameContext<'_>) -> f32 {
        let (camera, lens) = (Viewpoint::camera(cx), &cx.view.lens);
        let in_pixels = |hull: &Hull| {
            let range = lens.lod_distance(lens.eye.distance(hull.centers.truncate()).max(hull.largest));
            hull.cover / (range * lens.pixel_angle).powi(2)
        };
        let hulls = self.hulls(|batch| batch.style.is_translucent);
        hulls.filter(|hull| camera.touches(hull.sphere(0.0))).map(in_pixels).sum()
    }

    fn shadings(&self, has: fn(&Style) -> bool) -> impl Iterator<Item = &Shading> {
        self.batches().filter(move |batch| has(&batch.style)).map(|batch| &batch.style.shading)
    }
}

impl CameraCulling {
    /// With the last frame's pyramid this is the early phase, and without one the only phase.
    pub fn begin(cx: &mut FrameContext<'_>, objects: &mut Drawables, pyramid: Option<&Pyramid>) -> (Self, OpaqueDraws) {
        let results = objects.culler.results(cx.graph, "cull", 1 + usize::from(pyramid.is_some()), 1);
        let (translucent, layered, emissive) = Default::default();
        let mut this = Self {
            results,
            translucent,
            layered,
            emissive,
            translucent_region: Region::EMPTY,
            glass_region: None,
            has_rough_glass: false,
        };
        let round = pyramid.map_or(("cull", Phase::Single, None), |_| ("cull.early", Phase::Early, pyramid));
        let draws = this.run(cx, objects, round);
        (this, draws)
    }

    pub fn late(&mut self, cx: &mut FrameContext<'_>, objects: &mut Drawables, pyramid: &Pyramid) -> OpaqueDraws {
        self.run(cx, objects, ("cull.late", Phase::Late, Some(pyramid)))
    }

    fn run(
        &mut self,
        cx: &mut FrameContext<'_>,
        objects: &mut Drawables,
        round: (&str, Phase, Option<&Pyramid>),
    ) -> OpaqueDraws {
        let (camera, sets) = (Viewpoint::camera(cx), [&*objects.scenery, &objects.actors]);
        let picked: Vec<Picked<'_>> = objects.culler.run(cx, round, sets, [(0, camera)], &mut self.results).remove(0);
        let mut opaque = Vec::with_capacity(picked.len());
        for (listed, draw) in picked {
            let Batch { style, is_rough, .. } = listed.batch;
            if style.is_translucent {
                let spheres = listed.batches.hulls_of(listed.batch).iter().map(|hull| hull.sphere(0.0));
                let region = Region::around(&cx.view.lens, spheres.filter(|sphere| camera.touches(*sphere)));
                self.translucent_region = self.translucent_region.with(region);
                if draw.variant & variant::TRANSMITS != 0 && (!region.is_empty() || cx.settings.is_warm_up) {
                    self.glass_region = Some(self.glass_region.unwrap_or(Region::EMPTY).with(region));
                    self.has_rough_glass |= is_rough;
                }
                self.translucent.push((style.shading.clone(), draw));
                continue;
            }
            self.layered.extend(is_layered(style).then(|| (style.shading.clone(), draw.clone())));
            self.emissive.extend(style.is_emissive.then(|| (style.shading.clone(), draw.clone())));
            opaque.push((&style.shading, draw));
        }
        let shadings = [&Shading::Standard].into_iter().chain(objects.shadings(|style| !style.is_translucent));
        OpaqueDraws { streams: self.results.streams(&objects.posed), groups: DrawGroup::sort(shadings, opaque) }
    }

    pub fn finish(self, cx: &FrameContext<'_>, objects: &Drawables) -> Visible {
        let group = |first: Option<&Shading>, has, draws: &[(Shading, Draw)]| {
            let draws = draws.iter().map(|(shading, draw)| (shading, draw.clone()));
            DrawGroup::sort(first.into_iter().chain(objects.shadings(has)), draws)
        };
        Visible {
            streams: self.results.streams(&objects.posed),
            translucent: group(Some(&Shading::Standard), |style| style.is_translucent, &self.translucent),
            layered: group(None, is_layered, &self.layered),
            emissive: group(None, |style| style.is_emissive, &self.emissive),
            glass_region: self.glass_region.filter(|_| cx.settings.draws_glass()),
            has_rough_glass: self.has_rough_glass,
            translucent_cover: objects.translucent_cover(cx),
            has_smooth: objects.scenery.has_smooth || objects.actors.has_smooth,
            has_occlusion_maps: objects.batches().any(|it| it.style.draw.variant & variant::HAS_OCCLUSION_MAP != 0),
            translucent_region: self.translucent_region,
        }
    }
}
