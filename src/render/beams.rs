//! The light of lamps that fog scatters toward the eye: halos and beams, traced at reduced size.

use super::{
    lighting::{HDR_FORMAT, Lighting},
    settings::Settings,
};
use crate::{
    gpu::{Blend, ImageDesc, shaders},
    graph::{Graph, Image},
    scene::Scene,
};

/// Thinner fog shows no light that could be seen.
const LEAST_DENSITY: f32 = 0.001_5;
/// Only this many lights glow, the nearest.
const MAX_LIGHTS: u32 = 16;

pub(super) fn draw(
    graph: &mut Graph,
    color: &mut Image,
    depth: &Image,
    scene: &Scene,
    lighting: &Lighting<'_>,
    settings: &Settings,
) {
    if scene.lights.is_empty() || scene.environment.fog.is_none_or(|fog| fog.density < LEAST_DENSITY) {
        return;
    }
    let Lighting { view, air, lights, .. } = lighting;
    let mut beams =
        graph.image("beams", ImageDesc::new(depth.size().map(|side| side.div_ceil(settings.beam_block)), HDR_FORMAT));
    graph
        .fullscreen("beams.trace", &shaders::BEAMS_TRACE_FRAG)
        .read("view", &view.data)
        .with(|pass| air.bind(pass))
        .with(|pass| lights.bind_list(pass))
        .read("depth", depth)
        .constants(&lights.visible.min(MAX_LIGHTS))
        .switch("STEPS", settings.beam_steps)
        .switch("BLOCK", settings.beam_block)
        .color(&mut beams)
        .fill();
    graph
        .fullscreen("composite.beams", &shaders::BEAMS_COMPOSITE_FRAG)
        .read("view", &view.data)
        .read("depth", depth)
        .read("beams", &beams)
        .switch("BLOCK", settings.beam_block)
        .color(color)
        .blend(Blend::Add)
        .fill();
}
