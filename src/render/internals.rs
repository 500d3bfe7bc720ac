//! Parts of a frame on their own, for the benchmarks. Each function sets up, and returns the work. It is no part
//! of the API.

use glam::UVec2;

use super::{Renderer, geometry::objects::CameraCulling};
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

/// Batches the scene's actors and declares the camera's culling; returns the draws.
pub fn culling(mut renderer: Renderer, scene: &Scene, size: UVec2) -> impl FnMut() -> Result<usize, Error> {
    move || {
        renderer.frame.with_context(&mut Graph::new(), scene, size, None, |effects, cx| {
            let mut objects = effects.objects.update(cx)?;
            Ok(CameraCulling::begin(cx, &mut objects, None).1.groups.iter().map(|group| group.draws.len()).sum())
        })
    }
}
