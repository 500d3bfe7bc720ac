//! One custom surface shader as a solid, a cut-out and glass: `cargo run --features glsl --example surface_shader`.

use std::sync::Arc;

use skerry::{
    formats,
    glam::{Affine3A, UVec2, Vec3, Vec4},
    gpu::Device,
    render::Renderer,
    scene::{Camera, Material, Object, Scene, Shape, Sun, SurfaceShader},
};

const SPIRAL: &str = "#version 450
#include <surface_shader.glsl>

void shade_surface(Fragment fragment, inout Surface surface, inout float opacity) {
    vec3 point = fragment.object_position;
    float band = fract(point.y * parameters[0].w + atan(point.x, point.z) / PI);
    if (band < 0.5) {
        surface.albedo = parameters[0].rgb;
        surface.metallic = 0.0;
        opacity *= 0.3;
    }
    surface.emission = vec3(1.0, 0.35, 0.05) * 40000.0 * step(0.94, band);
}";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let color_and_turns = Vec4::new(0.02, 0.12, 0.45, 4.0);
    let shader = SurfaceShader::from_glsl("spiral", SPIRAL).with_parameters([color_and_turns; 4]);
    let solid = Material::new(Vec3::new(0.9, 0.8, 0.6)).with_roughness(0.3).with_surface_shader(shader);
    let cut_out = solid.clone().with_cutout(true).with_double_sided(true);
    let glass = solid.clone().with_opacity(0.8).with_double_sided(true);

    let ball = Arc::new(Shape::Sphere.mesh());
    let place = |(material, x)| Object::new(ball.clone(), material, Affine3A::from_translation(Vec3::new(x, 0.5, 0.0)));
    let mut objects = Vec::from([(solid, -1.3), (cut_out, 0.0), (glass, 1.3)].map(place));
    let ground = Material::new(Vec3::splat(0.25)).with_roughness(0.9);
    objects.push(Object::new(Arc::new(Shape::Plane.mesh()), ground, Affine3A::from_scale(Vec3::splat(500.0))));
    let scene = Scene::default()
        .with_scenery(objects)
        .with_sun(Sun::default().with_direction(Vec3::new(-1.0, -1.5, 0.6)))
        .with_camera(Camera::new(Vec3::new(0.0, 1.8, 4.0), Vec3::Y * 0.35).with_fov(35.0));

    let mut renderer = Renderer::new(&Device::open(&Default::default())?, Default::default())?;
    formats::save_png(&renderer.render(&scene, UVec2::new(960, 540))?, "surface-shader.png")?;
    println!("surface-shader.png");
    Ok(())
}
