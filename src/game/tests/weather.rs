//! The drifting sun and the fog.

use crate::{
    game::{presentation::stage::weather::dress, rules::weather::Weather},
    scene::Scene,
};

fn scenes(mut weather: Weather) -> impl Iterator<Item = Scene> {
    std::iter::repeat_with(move || {
        let mut scene = Scene::default();
        weather.step(false);
        dress(&weather, &mut scene);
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
