//! The host's work, piece by piece: `cargo bench --features bench`.
#![allow(missing_docs, reason = "Criterion's macros declare public functions")]

use std::{path::Path, sync::Arc};

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use skerry::{
    formats,
    glam::{Affine3A, Vec2, Vec3},
    internals,
    scene::{Material, Mesh, Object, Vertex},
};

fn frame(criterion: &mut Criterion) {
    let scene = internals::shot("forest-fog").unwrap();
    let (mut compile, mut cull) = (internals::graph_compile(&scene).unwrap(), internals::culling(&scene).unwrap());
    assert!(compile() > 0 && cull() > 0);
    criterion.bench_function("graph compile", |bencher| bencher.iter(&mut compile));
    criterion.bench_function("culling", |bencher| bencher.iter(&mut cull));
}

fn tick(criterion: &mut Criterion) {
    let mut tick = internals::tick().unwrap();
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
