//! Parts of a frame on their own, for the benchmarks.

use glam::UVec2;

use super::{Error, Renderer, cascades::Cascades, continuity::Continuity, settings::Settings, view::View};
use crate::{graph::Graph, scene::Scene};

impl Renderer {
    pub(crate) fn declared(&mut self, scene: &Scene, size: UVec2) -> Result<Graph, Error> {
        let (mut graph, mut target) = self.offscreen_target(size)?;
        self.frame.declare(&mut graph, scene, &mut target, None).map(|()| graph)
    }

    pub(crate) fn cull_alone(&mut self, scene: &Scene, size: UVec2) -> Result<usize, Error> {
        let (mut graph, settings) = (Graph::new(), Settings::new(self.frame.quality, &scene.overrides));
        let view = View::new(&mut graph, scene, size, &mut Continuity::default(), false);
        let cascades = Cascades::fit(&view.lens, scene.sun.as_ref(), &settings);
        Ok(self.frame.objects.cull(&mut graph, scene, &view, &cascades, &[], &settings)?.opaque.len())
    }
}
