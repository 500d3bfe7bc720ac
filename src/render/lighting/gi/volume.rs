//! The probes on the device, and the passes that trace them.

use glam::{UVec2, Vec3, Vec4};

use super::{
    bindings::{Gi, ProbeData},
    layout::Grid,
    schedule::Schedule,
};
use crate::{
    gpu::{Device, Format, ImageDesc, bytemuck::Zeroable, shaders},
    graph::{Compute, Graph, Image, KeptBuffer, KeptImage, Pass},
    render::{context::HDR_FORMAT, settings::ProbeBudget},
    scene::Bounds,
};

/// As in `gi/probes.glsl`: the tiles in a row of an atlas, and the texels along the side of one in each.
const ROW: u32 = 128;
const TILES: [u32; 2] = [8, 16];
/// As in `gi/rays.glsl`.
const RAYS: u32 = 64;

pub struct Volume {
    pub schedule: Schedule,
    /// The probes hold light that is pre-exposed by this.
    pub exposure: f32,
    irradiance: KeptImage,
    distances: KeptImage,
    /// As `gi/rays.glsl` explains them.
    paces: KeptBuffer<u32>,
}

impl Volume {
    pub fn new(device: &Device, grids: Vec<Grid>, budget: ProbeBudget, exposure: f32) -> Self {
        let schedule = Schedule::new(grids, budget);
        let tiles = UVec2::new(ROW, (schedule.len() as u32).div_ceil(ROW));
        let irradiance = KeptImage::new("gi.irradiance", ImageDesc::new(tiles * TILES[0], HDR_FORMAT));
        let format = if device.can_store(Format::R16G16_SFLOAT) { Format::R16G16_SFLOAT } else { HDR_FORMAT };
        let distances = KeptImage::new("gi.distances", ImageDesc::new(tiles * TILES[1], format));
        Self { paces: KeptBuffer::new("gi.paces", schedule.len()), schedule, exposure, irradiance, distances }
    }

    /// Moves the cascades with the eye, and returns whether any has scrolled.
    pub fn place(&mut self, bounds: Bounds, eye: Vec3, exposure: f32) -> (ProbeData, bool) {
        let (mut data, mut has_scrolled) = (ProbeData::zeroed(), false);
        (data.cascades, data.scale) = (self.schedule.grids.len() as u32, exposure / self.exposure);
        for index in 0..self.schedule.grids.len() {
            let grid = self.schedule.grids[index];
            let placement = grid.place(bounds, eye);
            has_scrolled |= self.schedule.scroll(index, placement.origin);
            data.corners[index] = grid.position(placement.origin).extend(grid.spacing);
            data.counts[index] = grid.counts.extend(self.schedule.first_of(index) as i32);
            data.scrolls[index] = placement.origin.rem_euclid(grid.counts).extend(0);
            [data.inner_lows[index], data.inner_highs[index]] = placement.inner.map(|corner| corner.extend(0.0));
        }
        (data, has_scrolled)
    }

    pub fn bring(&self, graph: &mut Graph) -> [Image; 2] {
        [&self.irradiance, &self.distances].map(|image| graph.kept_image(image))
    }

    /// Traces up to `due` probes, with room for `most`, so that the frame keeps its shape. `bind` supplies the light.
    pub fn update(
        &mut self,
        graph: &mut Graph,
        gi: &mut Gi,
        [due, most]: [u32; 2],
        bind: impl for<'g> FnOnce(Pass<'g, Compute>) -> Pass<'g, Compute>,
    ) {
        let (jobs, traced) = self.schedule.take(due as usize);
        if jobs.is_empty() {
            return;
        }
        let (count, jobs) = (jobs.len() as u32, graph.upload("gi.jobs", &jobs));
        let mut rays = graph.buffer::<Vec4>("gi.rays", (most * RAYS * 2) as usize);
        let (mut paces, mut shares) = (graph.kept_buffer(&self.paces), graph.buffer::<f32>("gi.shares", most as usize));
        graph
            .compute("gi.trace", &shaders::GI_TRACE_COMP)
            .with_optional(|pass| bind(gi.bind(pass)))
            .read("jobs", &jobs)
            .read("paces", &paces)
            .write("rays", &mut rays)
            .write("shares", &mut shares)
            .dispatch([RAYS * traced as u32, 1, 1]);
        let is_wide = self.distances.desc().format == HDR_FORMAT;
        graph
            .compute("gi.blend", if is_wide { &shaders::GI_BLEND_WIDE_COMP } else { &shaders::GI_BLEND_COMP })
            .read("jobs", &jobs)
            .read("rays", &rays)
            .read("shares", &shares)
            .write("paces", &mut paces)
            .write("irradiance", &mut gi.irradiance)
            .write("distances", &mut gi.distances)
            .dispatch([RAYS * count, 1, 1]);
    }
}
