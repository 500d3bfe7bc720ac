//! Diffuse global illumination (GI) from irradiance probes with visibility, after Majercik et al. 2019, "Dynamic Diffuse
//! Global Illumination with Ray-Traced Irradiance Fields" (DDGI). Rays are traced in compute shaders.
//!
//! A probe holds the light that has bounced, and the share of the sky that it sees. The IBL times that share is added
//! when a surface is lit, so the sky's light is free of noise and follows a change at once.

mod bindings;
mod bvh;
mod canopy;
mod ground;
mod illumination;
mod layout;
mod proxy;
mod schedule;
mod tree;
mod volume;
mod world;

use self::{
    bindings::TracedData,
    canopy::Canopies,
    ground::GroundColors,
    illumination::{Change, Illumination},
    layout::Wanted,
    volume::Volume,
    world::World,
};
use super::{clusters, ibl::Ibl};
use crate::{
    gpu::{self, bytemuck::Zeroable},
    render::{
        context::FrameContext,
        environment::sky::Sky,
        shadows::sun::{GroundShadow, SunShadows},
    },
    scene::Bounds,
};

pub use self::bindings::Gi;

/// After the last change, probes go on forgetting for this many frames before they converge.
const HOLD_FRAMES: u32 = 48;
/// A jump that comes within this many frames of another is part of a drag, and counts as a drift.
const DRAG_FRAMES: u32 = 10;
/// A submission that only traces probes does the work of this many frames.
const CONVERGING_FRAMES: u32 = 2;
/// While only the clouds move, probes that have settled are visited this many times less often.
const CREEP_SLOWDOWN: u32 = 4;
/// Half floats hold the probes' light well within this factor of the exposure that they were made for.
const MAX_EXPOSURE_RATIO: f32 = 100.0;

#[derive(Default)]
pub struct GiRenderer {
    world: World,
    ground: Option<GroundColors>,
    canopies: Canopies,
    wanted: Wanted,
    volume: Option<Volume>,
    illumination: Option<Illumination>,
    /// The frames left for which to keep forgetting, and for which a jump is a drag.
    hold: u32,
    drag: u32,
    /// Whether the probes owe nothing to an earlier state of the scene.
    is_pristine: bool,
    /// Has the next update start afresh unless they are.
    must_be_pristine: bool,
}

/// What the probes' rays are lit by.
pub struct Sources<'a> {
    pub sky: &'a Sky,
    pub ibl: &'a Ibl,
    pub shadows: &'a SunShadows,
    pub ground: Option<&'a GroundShadow>,
}

impl GiRenderer {
    pub fn forget(&mut self) {
        self.volume = None;
    }

    /// Has what follows owe nothing to earlier frames. Probes that would come out the same again are kept.
    pub fn start_afresh(&mut self) {
        self.must_be_pristine = true;
    }

    pub fn is_converged(&self) -> bool {
        self.volume.as_ref().is_none_or(|volume| volume.schedule.is_converged())
    }

    /// With `is_converging`, nothing else is drawn, and the scene is as it was in the last update.
    pub fn update(&mut self, cx: &mut FrameContext<'_>, sources: &Sources<'_>, is_converging: bool) -> gpu::Result<Gi> {
        let FrameContext { scene, settings, view, .. } = *cx;
        let Some(budget) = settings.global_illumination else {
            *self = Self { canopies: std::mem::take(&mut self.canopies), ..Self::default() };
            return self.canopies.stand_in(cx);
        };
        let change = self.notice_change(cx, sources.sky, is_converging)?;
        let boxes = self.world.bounds.into_iter().chain(self.ground.as_ref().map(|it| it.bounds));
        let Some(bounds) = Bounds::around(boxes.flat_map(|it| [it.min, it.max])) else {
            self.volume = None;
            return Ok(Gi::none(cx));
        };

        let (eye, exposure) = (view.lens.detail_eye, scene.camera.exposure());
        let (wanted, is_strict) =
            (self.wanted.get(bounds, eye, budget.in_a_cascade), std::mem::take(&mut self.must_be_pristine));
        let placed = self.volume.as_mut().map(|volume| volume.place(bounds, eye, exposure));
        self.is_pristine &= change == Change::None && placed.is_none_or(|(_, has_scrolled)| !has_scrolled);
        self.volume.take_if(|volume| {
            let ratio = exposure / volume.exposure;
            match is_strict {
                true => !(self.is_pristine && volume.schedule.grids == wanted && ratio == 1.0),
                false => {
                    ratio.max(ratio.recip()) > MAX_EXPOSURE_RATIO
                        || !layout::will_do(&volume.schedule.grids, wanted, bounds)
                }
            }
        });
        let (change, placed) = if self.volume.is_some() { (change, placed) } else { (Change::None, None) };
        if self.volume.is_none() {
            (self.is_pristine, self.hold, self.drag) = (true, 0, 0);
        }
        let volume = self.volume.get_or_insert_with(|| Volume::new(cx.device, wanted.to_vec(), budget, exposure));
        let (probes, _) = placed.unwrap_or_else(|| volume.place(bounds, eye, exposure));

        let has_jumped = change == Change::Jump && self.drag == 0;
        self.drag = if change == Change::Jump { DRAG_FRAMES } else { self.drag.saturating_sub(1) };
        self.hold = match change {
            _ if has_jumped || is_converging => 0,
            Change::None | Change::Creep => self.hold.saturating_sub(1),
            _ => HOLD_FRAMES,
        };
        if has_jumped || self.hold > 0 || change == Change::Creep && !is_converging {
            volume.schedule.unsettle(has_jumped);
        }

        let (graph, spacing) = (&mut *cx.graph, volume.schedule.grids[0].spacing);
        let mut traced = TracedData::zeroed();
        let lamps = self.illumination.iter().flat_map(|it| &it.lamps);
        for (data, lamp) in traced.lamps.iter_mut().zip(lamps) {
            (*data, traced.lamp_count) = (clusters::pack(lamp, exposure, -1.0), traced.lamp_count + 1);
        }
        (traced.grids, traced.roots) = self.world.roots();
        (traced.ground_square, traced.ground_datum) =
            sources.ground.map(|it| (it.square, it.datum)).unwrap_or_default();
        (traced.sun_casts, traced.bias) = (sources.sky.light.is_some_and(|it| it.shadows).into(), 0.01 * spacing);
        let [irradiance, distances] = volume.bring(graph);
        let ground = sources.ground.zip(self.ground.as_ref());
        let mut gi = Gi {
            spacing: Some(spacing),
            has_canopy: false,
            probes: graph.upload("gi.probes", &[probes]),
            irradiance,
            distances,
            traced: graph.upload("gi.scene", &[traced]),
            bvh: graph.static_buffer(self.world.words.as_ref().expect("the world has been updated")),
            ground: ground.map(|(shadow, colors)| [shadow.image.clone(), graph.texture(&colors.texture)]),
        };
        let most = budget.in_a_frame * if is_converging { CONVERGING_FRAMES } else { 1 };
        let is_leisurely = change == Change::Creep && self.hold == 0 && !is_converging;
        let due = if is_leisurely { volume.schedule.unsettled().clamp(most / CREEP_SLOWDOWN, most) } else { most };
        volume.update(graph, &mut gi, [due, most], |pass| {
            let pass = sources.shadows.bind(sources.ibl.bind(sources.sky.bind(view.bind(pass))));
            pass.specialize("HAS_SUN", sources.sky.light.is_some()).specialize("HAS_SPOTS", true)
        });
        Ok(gi)
    }

    fn notice_change(&mut self, cx: &FrameContext<'_>, sky: &Sky, is_converging: bool) -> gpu::Result<Change> {
        let (terrain, waters) = (cx.scene.terrain.as_ref(), &cx.scene.waters);
        let [mut is_edited, has_actors_changed] =
            self.world.update(cx, is_converging || self.illumination.is_none())?;
        is_edited |= self.ground.take_if(|it| terrain.is_none_or(|terrain| !it.is_of(terrain, waters))).is_some();
        if let Some(terrain) = terrain.filter(|_| self.ground.is_none()) {
            (self.ground, is_edited) = (Some(GroundColors::new(cx.device, terrain, waters)?), true);
        }
        let now = Illumination::of(cx, sky);
        let change = self.illumination.as_ref().map_or(Change::Jump, |before| now.since(before));
        self.illumination = Some(now);
        Ok(match change {
            _ if is_edited => Change::Jump,
            Change::None | Change::Creep if has_actors_changed => Change::Drift,
            change => change,
        })
    }
}
