//! Scenes whose pictures can be worked out by hand, and ways to draw them.

use std::{
    path::Path,
    process::{Command, Output},
    sync::Arc,
};

use skerry::{
    glam::{Affine3A, Quat, UVec2, Vec2, Vec3, Vec4},
    gpu::{Device, DeviceOptions},
    render::{Renderer, RendererOptions},
    scene::{
        Antialiasing, Background, Camera, Environment, Material, Mesh, Object, Overrides, Picture, Scene, Shape,
        Tonemap, Vertex,
    },
};

/// Runs `test`, and fails if validation objects to it or to the clean-up after it.
pub fn with_device<T>(test: impl FnOnce(&Arc<Device>) -> T) -> T {
    with_faulty_device("", test)
}

pub fn with_faulty_device<T>(faults: &str, test: impl FnOnce(&Arc<Device>) -> T) -> T {
    let options = DeviceOptions::default().with_validate(true).with_faults(faults.parse().unwrap());
    let device = Device::open(&options).unwrap();
    let (errors, result) = (device.validation_errors(), test(&device));
    drop(device);
    assert_eq!(errors.messages(), [""; 0]);
    result
}

pub fn with_renderer<T>(test: impl FnOnce(&mut Renderer) -> T) -> T {
    with_device(|device| test(&mut Renderer::new(device, RendererOptions::default()).unwrap()))
}

pub fn render(scene: &Scene, size: UVec2) -> Picture {
    with_renderer(|renderer| renderer.render(scene, size).unwrap())
}

/// No light, a black background, and nothing between the shading and the pixels but sRGB.
pub fn bare_scene(eye: Vec3, target: Vec3) -> Scene {
    let overrides =
        Overrides::default().with_ambient_occlusion(false).with_antialiasing(Antialiasing::None).with_bloom(false);
    Scene::default()
        .with_camera(Camera::new(eye, target).with_tonemap(Tonemap::None))
        .with_environment(Environment::default().with_background(Background::Flat(Vec3::ZERO)).with_ambient(0.0))
        .with_overrides(overrides)
}

pub fn matte(color: Vec4) -> Material {
    Material::default().with_color(color).with_roughness(1.0)
}

pub fn unlit(color: Vec4) -> Material {
    matte(color).with_unlit(true)
}

pub fn solid(shape: Shape, material: Material, scale: Vec3, position: Vec3) -> Object {
    Object::new(
        Arc::new(shape.mesh()),
        material,
        Affine3A::from_scale_rotation_translation(scale, Quat::IDENTITY, position),
    )
}

pub fn corners_of(mesh: &Mesh) -> impl Iterator<Item = [Vertex; 3]> {
    mesh.triangles.iter().map(|triangle| triangle.map(|index| mesh.vertices[index as usize]))
}

pub fn floor(material: Material) -> Object {
    solid(Shape::Plane, material, Vec3::splat(1000.0), Vec3::ZERO)
}

/// The unit direction through a pixel's centre.
pub fn ray(camera: &Camera, size: UVec2, pixel: UVec2) -> Vec3 {
    let from_middle = (pixel.as_vec2() + 0.5 - size.as_vec2() / 2.0) * Vec2::new(1.0, -1.0);
    let focal_length = size.y as f32 / 2.0 / (camera.fov.to_radians() / 2.0).tan();
    let up = if (camera.eye - camera.target).with_y(0.0) == Vec3::ZERO { Vec3::NEG_Z } else { Vec3::Y };
    let view = skerry::glam::camera::rh::view::look_at_mat3(camera.eye, camera.target, up);
    view.transpose() * from_middle.extend(-focal_length).normalize()
}

/// Where a pixel's ray meets the level plane at `height`.
pub fn on_plane(scene: &Scene, size: UVec2, pixel: UVec2, height: f32) -> Option<Vec3> {
    let direction = ray(&scene.camera, size, pixel);
    let reach = (height - scene.camera.eye.y) / direction.y;
    (reach > 0.0 && reach.is_finite()).then(|| scene.camera.eye + direction * reach)
}

pub fn painted(size: UVec2, pixel: impl Fn(UVec2) -> [u8; 3]) -> Arc<Picture> {
    let pixels = (0..size.element_product()).map(|index| pixel(UVec2::new(index % size.x, index / size.x)));
    Arc::new(Picture::new("painted", size, pixels.map(|[r, g, b]| [r, g, b, 255]).collect()).unwrap())
}

/// The ambient luminance under which white shows as 1.
pub fn white_light(scene: &Scene) -> Option<f32> {
    Some(scene.camera.exposure().recip())
}

/// A pixel in linear light.
pub fn linear_at(picture: &Picture, pixel: UVec2) -> Vec3 {
    let [r, g, b, _] =
        picture.pixels()[(pixel.y * picture.size().x + pixel.x) as usize].map(|it| f32::from(it) / 255.0);
    Vec3::new(r, g, b).map(|it| if it <= 0.04045 { it / 12.92 } else { ((it + 0.055) / 1.055).powf(2.4) })
}

/// Every pixel, with its colour.
pub fn pixels(picture: &Picture) -> impl Iterator<Item = (UVec2, Vec3)> {
    let width = picture.size().x;
    (0..).zip(picture.pixels()).map(move |(index, &[r, g, b, _])| {
        (UVec2::new(index % width, index / width), Vec3::new(r.into(), g.into(), b.into()))
    })
}

/// From linear light to sRGB in 255ths.
pub fn encode(color: Vec3) -> Vec3 {
    color
        .clamp(Vec3::ZERO, Vec3::ONE)
        .map(|it| if it <= 0.003_130_8 { it * 12.92 } else { 1.055 * it.powf(1.0 / 2.4) - 0.055 })
        * 255.0
}

/// Checks each pixel for which `expected` gives a linear colour, and returns how many there were.
#[track_caller]
pub fn assert_matches(picture: &Picture, tolerance: f32, mut expected: impl FnMut(UVec2) -> Option<Vec3>) -> usize {
    let mut checked = 0;
    for (pixel, actual) in pixels(picture) {
        let Some(color) = expected(pixel).map(encode) else { continue };
        assert!(actual.abs_diff_eq(color, tolerance), "pixel {pixel} is {actual}, not {color}");
        checked += 1;
    }
    assert!(checked > picture.pixels().len() / 20, "only {checked} pixels were checked");
    checked
}

/// The command, to be run in `folder` with no display, and with `folder` as its home.
pub fn skerry(folder: &Path, args: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_skerry"));
    command.args(args.split_whitespace()).current_dir(folder).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command.env("HOME", folder).env("XDG_CONFIG_HOME", folder.join("config")).env("XDG_DATA_HOME", folder.join("data"));
    command.env("SKERRY_CACHE", "");
    // Shaders compile slowly on a software driver, so its cache stays where the tests themselves have it.
    command.envs(directories::BaseDirs::new().map(|usual| ("XDG_CACHE_HOME", usual.cache_dir().to_owned())));
    command
}

/// The exit status, standard output and standard error.
pub fn outcome(Output { status, stdout, stderr }: Output) -> (Option<i32>, String, String) {
    (status.code(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

/// Runs the command, which must succeed with no error, and returns its standard output.
#[track_caller]
pub fn succeed(folder: &Path, args: &str) -> String {
    let (status, stdout, stderr) = outcome(skerry(folder, args).output().unwrap());
    assert!(status == Some(0) && !stderr.contains("error"), "`{args}` ended with {status:?}: {stderr}");
    stdout
}

pub fn read_json(path: impl AsRef<Path>) -> serde_json::Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}
