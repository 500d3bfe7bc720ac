//! The CPU's work, piece by piece: `cargo bench --features bench`.
#![allow(missing_docs, reason = "Criterion's macros declare public functions")]

// The game is part of the binary, which a benchmark cannot link to.
#[allow(dead_code, unused_imports, reason = "only the simulation is timed")]
#[path = "../src/game/mod.rs"]
mod game;
#[allow(dead_code, unused_imports, reason = "only the simulation is timed")]
#[path = "../src/world/mod.rs"]
mod world;

use std::{path::Path, sync::Arc};

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use game::{Autopilot, Game, Mode, Progress, Shot, ShotPlayer};
use skerry::{
    formats,
    glam::{Affine3A, UVec2, Vec2, Vec3},
    gpu::Device,
    render::{Quality, Renderer, RendererOptions, internals},
    scene::{self, Material, Mesh, Object, Vertex},
};
use world::World;

const SIZE: UVec2 = UVec2::new(1280, 720);

fn frame(criterion: &mut Criterion) {
    let shot = ShotPlayer::new(Arc::new(World::new().unwrap()), Shot::named("forest-fog").unwrap()).unwrap();
    let device = Device::open(&Default::default()).unwrap();
    let renderer = || Renderer::new(&device, RendererOptions::default().with_quality(Quality::High)).unwrap();
    let compile = internals::graph_compile(renderer(), shot.scene(), SIZE).unwrap();
    let mut cull = internals::culling(renderer(), shot.scene(), SIZE);
    assert!(compile() > 0 && cull().unwrap() > 0);
    criterion.bench_function("graph compile", |bencher| bencher.iter(&compile));
    criterion.bench_function("culling", |bencher| bencher.iter(&mut cull));
}

/// One tick of the story on autopilot, with its snapshot. The story starts again when it ends.
fn tick(criterion: &mut Criterion) {
    let start = Game::new(Arc::new(World::new().unwrap()), Mode::Story, &Progress::default());
    let (mut game, mut autopilot) = (start.clone(), Autopilot::default());
    let mut tick = || {
        if game.is_won() {
            (game, autopilot) = (start.clone(), Autopilot::default());
        }
        game.step(autopilot.input(&game));
        game.snapshot().game.ticks()
    };
    criterion.bench_function("tick", |bencher| bencher.iter(&mut tick));
}

fn obj_loading(criterion: &mut Criterion) {
    let (mut mesh, path) = (Mesh::default(), Path::new(env!("CARGO_TARGET_TMPDIR")).join("hills.obj"));
    mesh.add_sheet(250, 200, |u, v| Vertex::new(Vec3::new(u, (9.0 * u * v).sin(), -v), Vec3::Y, Vec2::new(u, v)));
    let mut group = criterion.benchmark_group("OBJ loading");
    group.sample_size(20).throughput(Throughput::Elements(mesh.triangles.len() as u64));
    formats::save_obj(&[Object::new(Arc::new(mesh), Material::default(), Affine3A::IDENTITY)], &path).unwrap();
    group.bench_function("100,000 triangles", |bencher| bencher.iter(|| formats::load_obj(&path).unwrap()));
}

criterion_group!(all, frame, tick, obj_loading);
criterion_main!(all);
