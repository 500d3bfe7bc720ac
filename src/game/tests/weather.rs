//! The drifting sun and the fog.

use glam::Vec2;

use super::{awake, standing_at};
use crate::{
    game::{
        Command, Input, Stage,
        presentation::stage::weather::{Conditions, dress},
        rules::{trials::maze::PANE_HEIGHT, weather::Weather},
    },
    scene::Scene,
    world::layout,
};

fn scenes(mut weather: Weather) -> impl Iterator<Item = Scene> {
    std::iter::repeat_with(move || {
        let mut scene = Scene::default();
        weather.step(false);
        dress(Conditions::of(&weather), &mut scene);
        scene
    })
}

#[test]
fn the_sun_drifts_through_a_night_and_a_noon_and_back_with_no_jump() {
    let mut weather = Weather::default();
    weather.is_drifting = true;
    let suns: Vec<_> = scenes(weather).take(241 * 60).map(|it| (it.sun.unwrap(), it.camera.exposure())).collect();
    for [(before, exposed), (after, exposure)] in suns.array_windows() {
        assert!(before.direction.distance(after.direction) < 0.001);
        assert!((after.lux * exposure / (before.lux * exposed) - 1.0).abs() < 0.01);
    }
    assert!(suns.iter().any(|(sun, _)| sun.direction.y > 0.3) && suns.iter().any(|(sun, _)| sun.direction.y < -0.7));
    assert!(suns[0].0.direction.distance(suns[240 * 60].0.direction) < 0.01);
}

#[test]
fn fog_eases_in_over_four_seconds() {
    let mut weather = Weather::default();
    weather.is_foggy = true;
    let left_after_100_m: Vec<_> =
        scenes(weather).take(300).map(|it| (-100.0 * it.environment.fog.unwrap().density).exp()).collect();
    assert!(left_after_100_m.array_windows().all(|[before, after]| (0.0..0.01).contains(&(before - after))));
    assert!(
        left_after_100_m[0] > 0.999 && left_after_100_m[241] < 0.15 && left_after_100_m[241] == left_after_100_m[299]
    );
}

#[test]
fn the_sun_climbs_with_no_jump_while_the_maze_is_walked_until_a_pane_shades_less_than_a_square() {
    let mut game = standing_at(awake(1), layout::MAZE_CAUSEWAY.gate() - Vec2::X * 4.0, Vec2::X);
    let mut stage = Stage::new(game.world.clone());
    let heights = [Input::NONE, Input::command(Command::Start)].into_iter().chain([Input::NONE; 360]).map(|input| {
        game.step(input);
        stage.show(&game.snapshot());
        -stage.scene().sun.unwrap().direction.normalize().y
    });
    let heights: Vec<_> = heights.collect();
    assert!(heights.array_windows().all(|[before, after]| (after - before).abs() < 0.005));
    let shadow = PANE_HEIGHT / heights[361].asin().tan();
    assert!(heights[0] < 0.25 && shadow < layout::PAVING, "{} {shadow}", heights[0]);
}
