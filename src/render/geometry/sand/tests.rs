//! Heights are read back from the device, both as they are stamped and as they are drawn.

use std::sync::Arc;

use glam::Vec3;
use half::f16;

use super::*;
use crate::{
    graph::Executor,
    render::testing::{drawn_points, looking, validated},
    scene::{HeightField, Terrain},
};

const WINDOW: (u32, f32) = (256, 0.02);
const REFILL_SECONDS: f64 = 100.0;
const PRINT: Vec2 = Vec2::new(-0.7, 31.3);

/// One right foot pointing along X, so that the outside of the foot is toward Z.
fn level_sand() -> Sand {
    let footprints = vec![Footprint::new(PRINT, Vec2::X, Foot::Right, 0.0)];
    Sand { refill_seconds: REFILL_SECONDS as f32, footprints, ..Sand::default() }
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
                graph.read_back("prints", &prints.image);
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
fn tyre_prints_join_into_one_even_groove_between_two_rims() {
    let stretch =
        |step: i8| Footprint::new(PRINT + Vec2::X * Footprint::TYRE_LENGTH * f32::from(step), Vec2::X, Foot::Tyre, 0.0);
    let heights =
        Heights::after(&Sand { footprints: (-3..=3).map(stretch).collect(), ..Sand::default() }, &[(0.0, PRINT)]);
    for along in (-50..50).map(|step| PRINT + Vec2::X * 0.02 * step as f32) {
        let [middle, rim, beyond] =
            [0.0, 0.12, 0.24].map(|aside| heights.at(along + Vec2::Y * aside) / Footprint::DEPTH);
        assert!(
            (-1.01..-0.6).contains(&middle) && (0.25..0.55).contains(&rim) && beyond == 0.0,
            "{middle} {rim} at {along}"
        );
    }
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

#[test]
fn a_print_displaces_the_drawn_ground_with_or_without_tessellation() {
    let above = PRINT.extend(0.0).xzy();
    let level = Terrain::new(Arc::new(HeightField::from_fn(Vec2::ZERO, 128.0, 1, |_| 0.0)));
    let scene = looking(Terrain { sand: Some(level_sand()), ..level }, above + Vec3::new(0.0, 1.0, 0.4), above);
    for tessellates in [true, false] {
        let heights = drawn_points(&scene, UVec2::splat(400), tessellates).into_iter().map(|point| point.unwrap().y);
        let (lowest, highest) = heights.fold((0.0, 0.0), |(low, high), height| (height.min(low), height.max(high)));
        assert!((lowest + Footprint::DEPTH).abs() < 0.003 && highest > 0.01, "from {lowest} to {highest}");
    }
}
