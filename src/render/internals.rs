//! Parts of a frame on their own, for the benchmarks. Each function sets up, and returns the work. It is no part
//! of the API.

use glam::UVec2;

use super::{Renderer, shadows::cascades::Cascades};
use crate::{
    graph::{Error, Graph},
    scene::Scene,
};

/// Compiles the plan of the scene's frame, and returns how many passes run.
pub fn graph_compile(mut renderer: Renderer, scene: &Scene, size: UVec2) -> Result<impl Fn() -> usize + use<>, Error> {
    let (mut graph, mut target) = renderer.offscreen_target(size)?;
    renderer.frame.declare(&mut graph, scene, &mut target, None)?;
    Ok(move || graph.compile_alone())
}

/// Culls the scene's objects for the camera and the cascades, and returns the camera's draws.
pub fn culling(mut renderer: Renderer, scene: &Scene, size: UVec2) -> impl FnMut() -> Result<usize, Error> {
    move || {
        renderer.frame.with_context(&mut Graph::new(), scene, size, None, |effects, cx| {
            let cascades = Cascades::fit(&cx.view.lens, scene.sun.as_ref(), cx.settings);
            Ok(effects.objects.cull(cx, &cascades, &mut [])?.opaque.iter().map(|group| group.draws.len()).sum())
        })
    }
}
