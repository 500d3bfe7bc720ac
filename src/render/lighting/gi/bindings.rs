//! What a pass needs to look the probes up, and to trace rays of its own.

use glam::{IVec4, UVec4, Vec3, Vec4};

use super::{illumination::MAX_LAMPS, layout::MAX_CASCADES};
use crate::{
    gpu::{Sampler, bytemuck::Zeroable},
    graph::{Buffer, Image, Pass},
    render::{context::FrameContext, lighting::clusters::LightData},
    shader_struct,
};

shader_struct! {
    pub(super) struct ProbeData {
        pub corners: [Vec4; MAX_CASCADES],
        pub counts: [IVec4; MAX_CASCADES],
        pub scrolls: [IVec4; MAX_CASCADES],
        pub inner_lows: [Vec4; MAX_CASCADES],
        pub inner_highs: [Vec4; MAX_CASCADES],
        pub cascades: u32,
        pub scale: f32,
        pub _pad: [f32; 2],
    }
}

shader_struct! {
    pub(super) struct TracedData {
        pub lamps: [LightData; MAX_LAMPS],
        pub grids: [Vec4; 2],
        pub roots: UVec4,
        pub ground_square: Vec3,
        pub ground_datum: f32,
        pub lamp_count: u32,
        pub sun_casts: u32,
        pub bias: f32,
        pub _pad: f32,
    }
}

#[derive(Clone)]
pub struct Gi {
    /// Metres between the nearest probes, if there are any.
    pub spacing: Option<f32>,
    /// Whether the map of `canopy.rs` stands in for them.
    pub(super) has_canopy: bool,
    pub(super) probes: Buffer<ProbeData>,
    pub(super) irradiance: Image,
    pub(super) distances: Image,
    pub(super) traced: Buffer<TracedData>,
    pub(super) bvh: Buffer<UVec4>,
    /// Its heights and its colours.
    pub(super) ground: Option<[Image; 2]>,
}

impl Gi {
    pub fn none(cx: &mut FrameContext<'_>) -> Self {
        Self {
            spacing: None,
            has_canopy: false,
            probes: cx.graph.upload("gi.probes", &[ProbeData::zeroed()]),
            irradiance: cx.placeholders.black.clone(),
            distances: cx.placeholders.black.clone(),
            traced: cx.graph.upload("gi.scene", &[]),
            bvh: cx.graph.upload("gi.bvh", &[]),
            ground: None,
        }
    }

    /// Supplies `gi/probes.glsl` and `gi/hit.glsl`.
    pub fn bind<'g, K>(&self, pass: Pass<'g, K>) -> Pass<'g, K> {
        let [heights, colors] = self.ground.as_ref().map_or([&self.irradiance; 2], <[_; 2]>::each_ref);
        pass.read("probes", &self.probes)
            .sample("probe_irradiance", &self.irradiance, Sampler::Linear)
            .sample("probe_distances", &self.distances, Sampler::Linear)
            .read("traced", &self.traced)
            .read("bvh", &self.bvh)
            .sample("traced_heights", heights, Sampler::Linear)
            .sample("traced_colors", colors, Sampler::Linear)
            .specialize("HAS_GI", self.spacing.is_some())
            .specialize("HAS_CANOPY", self.has_canopy)
            .specialize("TRACES_GROUND", self.ground.is_some())
    }
}
