//! The game and the renderer together. These share one world, where each run of the command would build its own.

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};

use crate::{
    game::{Shot, ShotPlayer},
    graph::ExecutorOptions,
    render::{
        Quality, Renderer, RendererOptions,
        testing::{drawn_points, looking, validated},
    },
    scene::Terrain,
    world::{self, layout},
};

#[test]
fn every_shot_is_clean_under_validation_alike_at_every_quality_and_unchanged_by_aliasing() {
    let players: Vec<_> =
        Shot::ALL.iter().map(|shot| ShotPlayer::new(world::shared(), shot).expect(shot.name)).collect();
    let runs = [(Quality::Low, true), (Quality::Medium, true), (Quality::High, true), (Quality::Medium, false)];
    let [low, medium, high, unaliased] = runs.map(|(quality, aliasing)| {
        validated(|device| {
            let executor = ExecutorOptions { aliasing, ..Default::default() };
            let mut renderer = Renderer::new(device, RendererOptions { quality, executor, capture: None }).unwrap();
            // The second frame is the first to read what an earlier one kept.
            let mut draw = |player: &ShotPlayer| renderer.render_next(player.scene(), UVec2::new(160, 90)).unwrap();
            players.iter().map(|player| (draw(player), draw(player)).1).collect::<Vec<_>>()
        })
    });
    for (index, shot) in Shot::ALL.iter().enumerate() {
        assert!(medium[index].pixels() == unaliased[index].pixels(), "{}", shot.name);
        let bytes = high[index].pixels().as_flattened();
        let difference = |other: &[u8]| {
            bytes.iter().zip(other).map(|(one, other)| f32::from(one.abs_diff(*other))).sum::<f32>()
                / bytes.len() as f32
        };
        let [from_low, from_medium] =
            [&low, &medium].map(|pictures| difference(pictures[index].pixels().as_flattened()));
        let from_next_shot = difference(high[(index + 1) % high.len()].pixels().as_flattened());
        assert!(
            from_low.max(from_medium) < 12.0 && from_next_shot > 15.0,
            "{}: {from_low}, {from_medium}, {from_next_shot}",
            shot.name
        );
    }
}

#[test]
fn the_ground_is_drawn_at_the_heights_that_are_walked_on() {
    let world = world::shared();
    for place in [layout::WAKING_PLACE, layout::DESERT, layout::FOREST + Vec2::new(45.0, 20.0)] {
        let feet = world.on_ground(place);
        let scene =
            looking(Terrain { grass: None, ..world.terrain.clone() }, feet + Vec3::Y * 1.7, feet + Vec3::X * 2.0);
        let points = drawn_points(&scene, UVec2::new(640, 360), true).into_iter().flatten();
        let near: Vec<_> = points.filter(|point| point.distance(feet) < 6.0).collect();
        let worst = near.iter().fold(0.0, |most, point| (point.y - world.on_ground(point.xz()).y).abs().max(most));
        assert!(near.len() > 50_000 && worst < 0.02, "{worst} m off at {place}");
    }
}
