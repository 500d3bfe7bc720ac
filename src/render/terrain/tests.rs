//! Heights are read back from the device, both as they are stamped and as they are drawn.

use half::f16;

use super::*;
use crate::{
    gpu::DeviceOptions,
    graph::Executor,
    render::{Quality, Renderer, RendererOptions},
    scene::{Camera, Foot, Footprint, Sand},
};

const WINDOW: (u32, f32) = (256, 0.02);
const REFILL_SECONDS: f64 = 100.0;
const PRINT: Vec2 = Vec2::new(-0.7, 31.3);

fn validated<T>(test: impl FnOnce(&Arc<Device>) -> T) -> T {
    let device = Device::open(&DeviceOptions { validate: true, ..Default::default() }).unwrap();
    let result = test(&device);
    assert_eq!(device.validation_errors().messages(), [""; 0]);
    result
}

/// One right foot pointing along X, so that the outside of the foot is toward Z.
fn trodden(ground: HeightField) -> Sand {
    let footprints = vec![Footprint::new(PRINT, Vec2::X, Foot::Right, 0.0)];
    Sand { refill_seconds: REFILL_SECONDS as f32, footprints, ..Sand::new(Arc::new(ground)) }
}

struct Heights(Vec<f32>);

impl Heights {
    /// Stamps one frame for each time and window centre, and reads the window back after the last.
    fn after(sand: &Sand, frames: &[(f64, Vec2)]) -> Self {
        let frames = validated(|device| {
            let (mut executor, mut window) =
                (Executor::new(device, Default::default()).unwrap(), PrintWindow::new(WINDOW));
            for &(time, center) in frames {
                let mut graph = Graph::new();
                let prints = window.stamp(&mut graph, sand, time, center);
                graph.read_back("prints", &prints);
                executor.submit(graph).unwrap();
            }
            executor.finish().unwrap()
        });
        let texels: Vec<[f16; 4]> = bytemuck::pod_collect_to_vec(frames.last().unwrap().readback("prints").unwrap());
        Self(texels.iter().map(|texel| texel[0].to_f32()).collect())
    }

    fn at(&self, point: Vec2) -> f32 {
        let texel = (point / WINDOW.1).floor().as_ivec2().rem_euclid(glam::IVec2::splat(WINDOW.0 as i32));
        self.0[(texel.y * WINDOW.0 as i32 + texel.x) as usize]
    }

    fn is_level(&self) -> bool {
        self.0.iter().all(|height| *height == 0.0)
    }
}

fn level_sand() -> Sand {
    trodden(HeightField::from_fn(128.0, 1, |_| 0.0))
}

#[test]
fn a_print_is_a_dent_inside_a_raised_rim_and_it_refills() {
    let sand = level_sand();
    let ball = PRINT + Vec2::X * 0.08;
    let rim_toward = |heights: &Heights, way: Vec2| {
        (0..30).map(|step| heights.at(PRINT + way * 0.01 * step as f32)).fold(0.0, f32::max)
    };

    let fresh = Heights::after(&sand, &[(0.0, PRINT)]);
    assert!((fresh.at(ball) + Footprint::DEPTH).abs() < 0.001, "{}", fresh.at(ball));
    for way in [Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y] {
        assert!((0.008..Footprint::DEPTH).contains(&rim_toward(&fresh, way)), "{way}");
        assert_eq!(fresh.at(PRINT + way * 0.3), 0.0);
    }
    // The arch lies on the outside of a right foot.
    assert!(fresh.at(PRINT + Vec2::new(-0.02, 0.04)) < fresh.at(PRINT + Vec2::new(-0.02, -0.04)) - 0.005);

    // The refill is a smoothstep, so it is half done at half time.
    let half = Heights::after(&sand, &[(0.0, PRINT), (REFILL_SECONDS / 2.0, PRINT)]);
    assert!((half.at(ball) + Footprint::DEPTH / 2.0).abs() < 0.001, "{}", half.at(ball));
    assert!((rim_toward(&half, Vec2::Y) / rim_toward(&fresh, Vec2::Y) - 0.5).abs() < 0.03);
    assert!(Heights::after(&sand, &[(0.0, PRINT), (REFILL_SECONDS, PRINT)]).is_level());
}

#[test]
fn heights_depend_neither_on_the_frame_rate_nor_on_where_the_window_has_been() {
    let mut sand = level_sand();
    let more =
        (1..12).map(|step| Footprint::new(PRINT + Vec2::new(0.15, 0.04) * step as f32, Vec2::Y, Foot::Left, 0.0));
    sand.footprints.extend(more);
    let at_once = Heights::after(&sand, &[(30.0, PRINT)]);
    // A whole window away, the same tiles stand for other places.
    let far = PRINT + Vec2::X * WINDOW.0 as f32 * WINDOW.1;
    let wander: Vec<_> =
        (0..=30).map(|second| (f64::from(second), PRINT.lerp(far, (second % 10) as f32 / 6.0))).collect();
    assert!(!at_once.is_level() && Heights::after(&sand, &wander).0 == at_once.0);
    assert!(Heights::after(&sand, &[(0.0, PRINT), (0.0, far + Vec2::Y * 5.0)]).is_level());
}

/// Where each pixel's surface is, from the depth buffer; none for the background.
fn drawn_points(scene: &Scene, size: UVec2, tessellates: bool) -> Vec<Option<Vec3>> {
    let frames = validated(|device| {
        let mut renderer =
            Renderer::new(device, RendererOptions { quality: Quality::High, ..Default::default() }).unwrap();
        if !tessellates {
            renderer.frame.sand.grid = Some(grid(device).unwrap());
        }
        renderer.add_pass(|graph, images| graph.read_back("depth", &images.depth));
        renderer.draw_offscreen(scene, size).unwrap();
        renderer.finish().unwrap()
    });
    let lens = Lens::new(&scene.camera, size);
    let depths: Vec<f32> = bytemuck::pod_collect_to_vec(frames[0].readback("depth").unwrap());
    let point = |(index, depth): (u32, f32)| {
        let ndc = (UVec2::new(index % size.x, index / size.x).as_vec2() + 0.5) / size.as_vec2() * 2.0 - 1.0;
        (depth > 0.0).then(|| lens.eye + (lens.forward + lens.right * ndc.x + lens.down * ndc.y) * lens.near / depth)
    };
    (0..).zip(depths).map(point).collect()
}

fn looking(sand: Sand, eye: Vec3, target: Vec3) -> Scene {
    let mut scene = Scene { camera: Camera { eye, target, ..Camera::default() }, sand: Some(sand), ..Scene::default() };
    scene.overrides.bloom = Some(false);
    scene
}

#[test]
fn the_drawn_ground_lies_on_the_height_field_and_has_no_cracks() {
    let height = |point: Vec2| 1.5 * (point.x * 0.2).sin() * (point.y * 0.15).cos() + 0.002 * point.length_squared();
    let sand = Sand::new(Arc::new(HeightField::from_fn(256.0, 512, height)));
    // The ground is a bowl, so it fills the picture and any background is a crack.
    let scene = looking(sand, Vec3::new(3.3, 2.5, 1.7), Vec3::new(-4.0, -2.0, 8.0));
    for tessellates in [true, false] {
        for point in drawn_points(&scene, UVec2::new(1280, 720), tessellates) {
            let point = point.expect("a crack");
            let allowed = 0.004 + 0.001 * point.distance(scene.camera.eye);
            assert!((point.y - height(point.xz())).abs() < allowed, "{point}, tessellated: {tessellates}");
        }
    }
}

#[test]
fn a_print_displaces_the_drawn_ground_with_or_without_tessellation() {
    let above = PRINT.extend(0.0).xzy();
    let scene = looking(level_sand(), above + Vec3::new(0.0, 1.0, 0.4), above);
    for tessellates in [true, false] {
        let heights = drawn_points(&scene, UVec2::splat(400), tessellates).into_iter().map(|point| point.unwrap().y);
        let (lowest, highest) = heights.fold((0.0, 0.0), |(low, high), height| (height.min(low), height.max(high)));
        assert!((lowest + Footprint::DEPTH).abs() < 0.003 && highest > 0.01, "from {lowest} to {highest}");
    }
}
