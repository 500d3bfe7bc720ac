//! The render thread's time for a frame, as the number of static instances grows: `cargo bench --bench instances`.

use std::{error::Error, sync::Arc, time::Duration};

use skerry::{
    glam::{Affine3A, UVec2, Vec3},
    gpu::Device,
    graph::Queries,
    render::Renderer,
    scene::{Camera, Material, Object, Scene, Shape, Sun},
};

const SIZE: UVec2 = UVec2::new(320, 180);
const FRAMES: usize = 41;

/// Four kinds of thing on a square, two metres apart.
fn field(count: u32) -> Scene {
    let meshes = [Shape::Cube, Shape::Sphere, Shape::Cone, Shape::Torus].map(|shape| Arc::new(shape.mesh()));
    let side = count.isqrt();
    let object = |index: u32| {
        let place = Vec3::new((index % side) as f32, 0.0, (index / side) as f32) * 2.0 - side as f32;
        Object::new(
            meshes[index as usize * 7 / 3 % 4].clone(),
            Material::default(),
            Affine3A::from_translation(place.with_y(0.0)),
        )
    };
    let mut scene = Scene::default().with_scenery(Vec::from_iter((0..count).map(object))).with_sun(Sun::default());
    scene.overrides.global_illumination = Some(false);
    scene
}

fn main() -> Result<(), Box<dyn Error>> {
    let device = Device::open(&Default::default())?;
    println!("| Instances | Render thread, ms | Draw calls |\n| --- | --- | --- |");
    for count in [10_000, 100_000, 1_000_000] {
        let (mut scene, mut renderer) = (field(count), Renderer::new(&device, Default::default())?);
        renderer.set_queries(Queries::FrameTime);
        let mut times = Vec::<Duration>::new();
        for frame in 0..FRAMES {
            let angle = (frame as f32 * 0.2).to_radians();
            scene.camera = Camera::new(Vec3::new(angle.sin(), 0.4, angle.cos()) * 20.0, Vec3::ZERO);
            // The device is idle meanwhile, so this is the thread's own time even where they share the cores.
            let began = std::time::Instant::now();
            let submission = renderer.submit(&scene, SIZE)?;
            times.extend(submission.recorded.map(|(_, ended)| ended - began));
            renderer.finish()?;
        }
        times.sort();
        println!("| {count} | {:.2} | {} |", times[FRAMES / 2].as_secs_f64() * 1e3, renderer.statistics().draw_calls);
    }
    Ok(())
}
