//! Pipeline warm-up: finds the pipelines that scenes can need, and has them built before a frame waits for one.

use std::collections::{BTreeSet, HashSet};

use glam::{UVec2, Vec2};

use super::{PICTURE_FORMAT, Renderer, frame::Frame, present::output};
use crate::{
    gpu::{Format, ImageDesc, PipelineKey},
    graph::{Error, Executor, Graph},
    scene::{Overlay, Scene},
};

#[derive(Default)]
pub(super) struct WarmUp {
    /// Of the window, if the renderer draws to one.
    pub window_format: Option<Format>,
    listed: HashSet<PipelineKey>,
    /// Whether `listed` has grown since the builder was given it.
    is_due: bool,
}

impl WarmUp {
    pub fn start(&mut self, executor: &mut Executor) {
        if std::mem::take(&mut self.is_due) {
            executor.build_ahead(self.listed.iter().cloned().collect());
        }
    }
}

impl Renderer {
    /// Uploads what these scenes hold, and lists every pipeline that they can need at the present quality, from any
    /// camera. Once the next frame has been submitted, a thread builds them, so that no later frame has to.
    #[doc(alias("precompile", "prewarm", "PSO"))]
    pub fn warm_up(&mut self, scenes: &[Scene]) -> Result<(), Error> {
        self.warm_up.listed.extend(self.frame.pipelines_for_any_view(scenes, self.warm_up.window_format)?);
        self.warm_up.is_due = true;
        Ok(())
    }

    /// Roughly how many pipelines [`Self::warm_up`] has still to build, for a loading screen. Zero once it is done.
    pub fn pipelines_to_build(&self) -> usize {
        if self.warm_up.is_due { self.warm_up.listed.len() } else { self.executor.pipelines_left_to_build() }
    }

    /// Names the pipelines that this very frame needs and [`Self::warm_up`] has not listed, to test that a warm-up
    /// is complete. It draws nothing, and is a cut for temporal effects.
    pub fn cold_pipelines(&mut self, scene: &Scene, size: UVec2) -> Result<Vec<String>, Error> {
        let needed = self.frame.pipelines_for(scene, size, self.warm_up.window_format);
        self.frame.forget();
        let cold = needed?.into_iter().filter(|key| !self.warm_up.listed.contains(key));
        Ok(cold.map(|key| key.name()).collect::<BTreeSet<_>>().into_iter().collect())
    }
}

impl Frame {
    /// `window` is the format of the window that they are drawn in, if any.
    pub(super) fn pipelines_for_any_view(
        &mut self,
        scenes: &[Scene],
        window: Option<Format>,
    ) -> Result<Vec<PipelineKey>, Error> {
        let cases = scenes.iter().flat_map(|scene| [(scene, false), (scene, true)]);
        let keys = cases.map(|(scene, with_glass)| {
            self.warming_up = Some(with_glass);
            self.pipelines_for(scene, UVec2::new(64, 36), window)
        });
        let keys: Result<Vec<_>, _> = keys.collect();
        self.warming_up = None;
        self.forget();
        Ok(keys?.concat())
    }

    /// In a window, both at its size and scaled.
    fn pipelines_for(&mut self, scene: &Scene, size: UVec2, window: Option<Format>) -> Result<Vec<PipelineKey>, Error> {
        let mut graph = Graph::new();
        let mut picture = graph.image("picture", ImageDesc::new(size, PICTURE_FORMAT));
        self.declare(&mut graph, scene, &mut picture, None)?;
        let mut keys = graph.pipelines();
        if let Some(format) = window {
            let (mut graph, mut overlay) = (Graph::new(), Overlay::default());
            let [mut window, picture] =
                [format, PICTURE_FORMAT].map(|it| graph.image("window", ImageDesc::new(size, it)));
            self.declare(&mut graph, scene, &mut window, None)?;
            output::resize(&mut graph, &mut window, &picture, [Vec2::ZERO, Vec2::ONE]);
            overlay.add_rectangle([Vec2::ZERO, Vec2::ONE], [0; 4]);
            self.overlay.draw(&mut graph, &mut window, &overlay)?;
            keys.extend(graph.pipelines());
        }
        Ok(keys)
    }
}
