//! Parts of a frame on their own, for the benchmarks. Each function sets up, and returns the work. It is no part
//! of the API.

use glam::UVec2;

use super::{Error, Renderer, cascades::Cascades, continuity::Continuity, settings::Settings, view::View};
use crate::{graph::Graph, scene::Scene};

/// Compiles the plan of the scene's frame, and returns how many passes run.
pub fn graph_compile(mut renderer: Renderer, scene: &Scene, size: UVec2) -> Result<impl Fn() -> usize + use<>, Error> {
    let (mut graph, mut target) = renderer.offscreen_target(size)?;
    renderer.frame.declare(&mut graph, scene, &mut target, None)?;
    Ok(move || graph.compile_alone())
}

/// Culls the scene's objects for the camera and the cascades, and returns the camera's draws.
pub fn culling(mut renderer: Renderer, scene: &Scene, size: UVec2) -> impl FnMut() -> Result<usize, Error> {
    move || {
        let (mut graph, settings) = (Graph::new(), Settings::new(renderer.frame.quality, &scene.overrides));
        let view = View::new(&mut graph, scene, size, &mut Continuity::default(), false);
        let cascades = Cascades::fit(&view.lens, scene.sun.as_ref(), &settings);
        Ok(renderer.frame.objects.cull(&mut graph, scene, &view, &cascades, &[], &settings)?.opaque.len())
    }
}
