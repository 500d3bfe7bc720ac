//! Automatic exposure, metered on the device and applied by the tone map.

use glam::Vec2;

use crate::{
    gpu::{Sampler, shaders},
    graph::{Buffer, Image, KeptBuffer},
    render::context::FrameContext,
    shader_struct,
};

/// The seconds that a frame stands for where the scene's own time does not pass.
const USUAL_FRAME: f32 = 1.0 / 60.0;

shader_struct! {
    struct Adaptation { range: Vec2, strength: f32, share: f32 }
}

#[derive(Default)]
pub struct Exposure {
    /// The correction, and the time of the frame that last adapted it.
    adapted: Option<(KeptBuffer<f32>, f64)>,
}

impl Exposure {
    /// Returns the stops to add to the picture.
    pub fn adapt(&mut self, cx: &mut FrameContext<'_>, color: &Image) -> Buffer<f32> {
        let (graph, time) = (&mut *cx.graph, cx.scene.time);
        let Some(auto) = cx.scene.camera.auto_exposure else {
            self.adapted = None;
            return graph.upload("exposure", &[0.0]);
        };
        let is_abrupt = self.adapted.is_none() || cx.view.moment.is_cut();
        let (kept, last_time) = self.adapted.get_or_insert_with(|| (KeptBuffer::new("exposure", 1), time));
        let seconds = Some((time - std::mem::replace(last_time, time)) as f32).filter(|it| *it > 0.0);
        let share =
            if is_abrupt { 1.0 } else { 1.0 - (-seconds.unwrap_or(USUAL_FRAME) / auto.seconds.max(1e-6)).exp() };
        let range = Vec2::new(-auto.most_darkening.max(0.0), auto.most_brightening.max(0.0));
        let mut stops = graph.kept_buffer(kept);
        graph
            .compute("exposure", &shaders::POST_EXPOSURE_COMP)
            .sample("scene", color, Sampler::Linear)
            .write("exposure", &mut stops)
            .constants(&Adaptation { range, strength: auto.strength, share })
            .dispatch([1, 1, 1]);
        stops
    }
}
