//! What the Criterion benchmarks time. Each function sets up, and returns the work. It is no part of the API.

use std::{error::Error, sync::Arc};

use glam::UVec2;

use crate::{
    game::{Autopilot, Game, Mode, Progress, Shot, ShotPlayer},
    gpu::Device,
    render::{Quality, Renderer, RendererOptions},
    scene::Scene,
    world::World,
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SIZE: UVec2 = UVec2::new(1280, 720);

/// The scene of a named shot.
pub fn shot(name: &str) -> Result<Scene> {
    let shot = Shot::named(name).ok_or("no such shot")?;
    Ok(ShotPlayer::new(Arc::new(World::new()?), shot).ok_or("the shot is blocked")?.scene().clone())
}

fn renderer() -> Result<Renderer> {
    Ok(Renderer::new(
        &Device::open(&Default::default())?,
        RendererOptions { quality: Quality::High, ..Default::default() },
    )?)
}

/// Compiles the plan of the scene's frame, and returns how many passes run.
pub fn graph_compile(scene: &Scene) -> Result<impl FnMut() -> usize + use<>> {
    let graph = renderer()?.declared(scene, SIZE)?;
    Ok(move || graph.compile_alone())
}

/// Culls the scene's objects for the camera and the cascades, and returns the camera's draws.
pub fn culling(scene: &Scene) -> Result<impl FnMut() -> usize> {
    let mut renderer = renderer()?;
    renderer.cull_alone(scene, SIZE)?;
    Ok(move || renderer.cull_alone(scene, SIZE).unwrap_or_default())
}

/// One tick of the story on autopilot, with its snapshot. The story starts again when it ends.
pub fn tick() -> Result<impl FnMut() -> u64> {
    let start = Game::new(Arc::new(World::new()?), Mode::Story, &Progress::default());
    let (mut game, mut autopilot) = (start.clone(), Autopilot::default());
    Ok(move || {
        if game.is_won() {
            (game, autopilot) = (start.clone(), Autopilot::default());
        }
        game.step(autopilot.input(&game));
        game.snapshot().game.ticks()
    })
}
