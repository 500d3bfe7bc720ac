//! The car.

use std::f32::consts::TAU;

use super::*;
use crate::{
    game::movement::car::{Car, TOP_SPEED, WHEEL_RADIUS, WHEELS},
    scene::Foot,
    world::{Solid, Surface},
};

fn driving(world: Arc<World>, car: Car) -> Game {
    let mut game = Game::new(world, Mode::Drive, &Progress::default());
    game.state.phase = Phase::Driving(Drive::new(car));
    game
}

fn car(game: &Game) -> Car {
    let Phase::Driving(drive) = &game.state.phase else { panic!("{:?}", game.state.phase) };
    drive.car
}

#[test]
fn on_a_known_slope_the_body_and_wheels_lie_on_it_at_every_heading_and_it_does_not_roll_away() {
    let world = proving_ground(|point| 100.0 + 0.3 * point.x - 0.2 * point.y, Vec::new());
    let normal = Vec3::new(-0.3, 1.0, 0.2).normalize();
    for facing in (0..24).map(|step| Vec2::from_angle(step as f32 * TAU / 24.0)) {
        let mut game = driving(world.clone(), Car::parked(Vec2::ZERO, facing));
        hold(&mut game, Input { movement: Vec2::X, ..Input::NONE }, 2);
        let pose = car(&game).pose(&world);
        assert!(
            (pose.rotation * Vec3::Y).abs_diff_eq(normal, 1e-4) && pose.position.abs_diff_eq(Vec3::Y * 100.0, 1e-3),
            "{pose:?}"
        );
        // Steering at a standstill has not turned it.
        assert!((pose.rotation * Vec3::NEG_Z).xz().normalize().abs_diff_eq(facing, 1e-4));

        let mut stage = Stage::new(world.clone());
        stage.show(&game.snapshot());
        let wheels = stage.scene().actors.iter().filter(|it| Arc::ptr_eq(&it.mesh, &world.models.wheel[0].mesh));
        let (heights, axles): (Vec<_>, Vec<_>) = wheels
            .map(|it| {
                (
                    (Vec3::from(it.transform.translation) - pose.position).dot(normal),
                    it.transform.transform_vector3(Vec3::X),
                )
            })
            .unzip();
        assert!(heights.len() == 4 && heights.iter().all(|height| (height - WHEEL_RADIUS).abs() < 1e-3));
        assert!((axles[0].angle_between(axles[2]) - car(&game).steer).abs() < 1e-3 && car(&game).steer > 0.5);
    }
}

#[test]
fn it_turns_in_the_circle_that_its_wheelbase_and_steering_give() {
    let mut game = driving(proving_ground(|_| 10.0, Vec::new()), Car::parked(Vec2::ZERO, Vec2::X));
    let full_right = Input { movement: Vec2::ONE, ..Input::NONE };
    hold(&mut game, full_right, 8);
    let before = car(&game);
    let radius = 2.0 * WHEELS[0].y / before.steer.tan();
    hold(&mut game, full_right, 2);
    let (after, center) = (car(&game), before.position + before.forward().perp() * radius);
    assert!(before.speed == TOP_SPEED && (after.position.distance(center) - radius).abs() < 0.3);
    assert!((after.rolled - before.rolled - 2.0 * TOP_SPEED).abs() < 0.01);
}

#[test]
fn at_top_speed_the_thinnest_trunk_stops_it_or_turns_it_aside() {
    let trunk = Solid::capsule(Vec3::Y * 10.0, Vec3::Y * 14.0, 0.05);
    let world = proving_ground(|_| 10.0, vec![trunk.clone()]);
    for offset in (0..20).map(|step| step as f32 * 0.045) {
        let mut game = driving(
            world.clone(),
            Car { speed: TOP_SPEED, ..Car::parked(Vec2::new(-12.0 - offset * 7.0, offset), Vec2::X) },
        );
        let mut bumps = 0;
        for _ in 0..180 {
            bumps += game.step(FORWARD).iter().filter(|event| matches!(event, Event::Effect(Effect::Bump, ..))).count();
            assert!(car(&game).body(&world).overlap(&trunk).is_none_or(|depth| depth.length() < 0.04), "{offset}");
        }
        assert!(
            offset > 0.2 || (car(&game).position.x < -1.7 && bumps == 1),
            "{offset}: {bumps} bumps, {:?}",
            car(&game)
        );
    }
}

#[test]
fn driven_wildly_it_never_enters_a_trunk_sinks_or_drowns_and_the_camera_stays_above_ground() {
    let (world, mut fastest, mut bumps) = (world::shared(), 0.0_f32, 0);
    for seed in 0..12 {
        let (place, facing) =
            if seed < 9 { world.road.at(seed as f32 / 9.0) } else { (layout::DESERT, Vec2::from_angle(seed as f32)) };
        let (mut game, mut rng, mut input) =
            (driving(world.clone(), Car::parked(place, facing)), Rng::with_seed(seed), FORWARD);
        for _ in 0..90 * TICKS_PER_SECOND {
            if rng.u8(..70) == 0 {
                let movement = Vec2::new(f32::from(rng.i8(-1..=1)), if rng.u8(..4) == 0 { -1.0 } else { 1.0 });
                let look = Vec2::new(rng.f32() - 0.5, rng.f32() - 0.3) * 0.1;
                input = Input { movement, look, looks_around: rng.bool(), zoom: rng.f32() - 0.5, ..Input::NONE };
            }
            bumps += game.step(input).iter().filter(|event| matches!(event, Event::Effect(Effect::Bump, ..))).count();
            let (car, eye) = (car(&game), game.eye().position);
            let (body, pose) = (car.body(&world), car.pose(&world));
            assert!(
                world
                    .colliders
                    .near(&body, 0.0)
                    .iter()
                    .filter_map(|it| body.overlap(it))
                    .all(|depth| depth.length() < 0.05),
                "{car:?}"
            );
            assert!(
                pose.position.y > world.ground.height_at(car.position) - 0.201 && world.depth_at(car.position) < 0.6,
                "{car:?}"
            );
            assert!(
                (pose.rotation * Vec3::Y).y > 0.7
                    && eye.y > world.ground.height_at(eye.xz()).max(layout::water_level(eye.xz())) + 0.4
            );
            fastest = fastest.max(car.speed);
        }
    }
    assert!(fastest == TOP_SPEED && bumps > 30, "{fastest} {bumps}");
}

#[test]
fn tyres_leave_two_unbroken_tracks_in_sand_and_none_elsewhere() {
    let world = world::shared();
    let prints = |car: Car| -> Vec<_> {
        let events = hold(&mut driving(world.clone(), car), FORWARD, 2);
        events
            .into_iter()
            .filter_map(|event| if let Event::Print(print) = event { Some(print) } else { None })
            .collect()
    };
    let on_sand = prints(Car::parked(layout::PILLAR_CIRCLE, Vec2::from_angle(-0.8)));
    let gap_after = |one: &crate::scene::Footprint| {
        on_sand
            .iter()
            .filter(|other| other.time >= one.time && other.position != one.position)
            .map(|it| it.position.distance(one.position))
            .fold(9.0, f32::min)
    };
    assert!(on_sand.len() > 50 && on_sand.iter().all(|print| print.foot == Foot::Tyre));
    assert!(on_sand[..on_sand.len() - 2].iter().all(|print| (gap_after(print) - 0.4).abs() < 0.01));
    let (place, facing) = world.road.at(0.3);
    assert!(
        prints(Car::parked(place, facing)).is_empty() && world.surface_at(place + facing.perp() * 0.7) == Surface::Dirt
    );
}

#[test]
fn the_lantern_trial_is_driven_by_night_can_be_left_and_ends_at_the_wall_by_day() {
    let game = awake(0);
    let wall = game.state.trials[2].waiting_place();
    let (mut game, mut stage) = (standing_at(game, wall, Vec2::X), Stage::new(world::shared()));
    let mut sun_is_up_and_headlights = |game: &Game| {
        stage.show(&game.snapshot());
        let headlights = stage.scene().lights.iter().filter(|light| light.cone.is_some_and(|cone| cone.shadows));
        (stage.scene().sun.unwrap().direction.y < 0.0, headlights.count())
    };
    game.step(Input::command(Command::Start));
    autoplay_until(&mut game, |game| game.state.trials[2].attempt.marks.len() == 2);
    assert_eq!(sun_is_up_and_headlights(&game), (false, 2));
    game.step(Input::command(Command::Skip));
    assert_eq!(sun_is_up_and_headlights(&game), (false, 0));

    game.step(Input::command(Command::Hint));
    assert!(matches!(game.state.phase, Phase::OnFoot) && game.state.walker.position == wall);
    assert_eq!(sun_is_up_and_headlights(&game), (true, 0), "giving up brings the day back at once");
    let events = autoplay_until(&mut game, |game| game.has(Part::Engine) && matches!(game.state.phase, Phase::OnFoot));
    assert_eq!((names(&events), game.state.walker.position), (vec!["lanterns_solved"], wall));
    assert_eq!(sun_is_up_and_headlights(&game), (true, 0));
}

#[test]
fn wherever_the_car_is_its_trials_keys_and_the_cheats_lead_back_to_the_wall_and_the_day() {
    let wall = awake(0).state.trials[2].waiting_place();
    for place in [wall, layout::HOME, awake(0).state.trials[0].waiting_place()] {
        for commands in [&[Command::Hint][..], &[Command::Reset], &[Command::TakeOff, Command::Skip, Command::Fly]] {
            let mut game = standing_at(awake(0), wall, Vec2::X);
            game.step(Input::command(Command::Start));
            game.state.phase = Phase::Driving(Drive::new(Car::parked(place, Vec2::X)));
            game.step(Input::NONE);
            commands.iter().for_each(|command| drop(game.step(Input::command(*command))));
            assert!(
                matches!(game.state.phase, Phase::OnFoot) && game.state.walker.position == wall,
                "{place} {commands:?}"
            );
            assert!(game.state.trials.iter().all(Trial::is_shut));
        }
    }
}

#[test]
fn the_car_runs_along_a_shore_that_it_grazes() {
    let world = proving_ground(|point| 0.15 * point.y, Vec::new());
    let mut game = driving(world, Car::parked(Vec2::new(-150.0, 3.0), Vec2::from_angle(-0.25)));
    hold(&mut game, FORWARD, 10);
    assert!(car(&game).position.x > -60.0 && car(&game).position.y > -2.4, "{:?}", car(&game));
}

#[test]
fn the_marker_leads_the_car_from_the_forest_to_the_dunes() {
    let mut game = Game::new(world::shared(), Mode::Drive, &Progress::default());
    let follow = |game: &Game| autopilot::drive_toward(&car(game), game.guidance().marker.unwrap().place.xz());
    game.step(Input::command(Command::Goal(1)));
    play_until(&mut game, follow, |game| car(game).position.distance(layout::PILLAR_CIRCLE) < 14.0);
    assert!(game.seconds() < 70.0 && game.world.surface_at(car(&game).position) == Surface::Sand, "{}", game.seconds());
}

#[test]
fn a_lap_is_timed_either_way_round_but_not_for_going_to_and_fro() {
    let (world, line) = (world::shared(), rules::lap::LINE);
    for sense in [1.0, -1.0] {
        let (place, onward) = world.road.at(line);
        let mut game = driving(world.clone(), Car::parked(place, onward * sense));
        hold(&mut game, Input::NONE, 3);
        let follow = |game: &Game| autopilot::drive_toward(&car(game), game.guidance().marker.unwrap().place.xz());
        assert_eq!(names(&play_until(&mut game, follow, |game| game.best_lap().is_some())), ["lap"]);
        let (lap, rolled) = (game.best_lap().unwrap(), car(&game).rolled / world.road.length());
        assert!((lap - (game.seconds() as f32 - 3.0)).abs() < 0.1 && (0.95..1.02).contains(&rolled), "{lap} {rolled}");
    }
    let mut game = Game::new(world, Mode::Drive, &Progress::default());
    for pedal in [1.0, -1.0, -1.0, -1.0, 1.0, 1.0] {
        assert!(names(&hold(&mut game, Input { movement: Vec2::Y * pedal, ..Input::NONE }, 1)).is_empty());
    }
}

#[test]
fn it_glances_off_a_trunk_that_it_does_not_hit_squarely_and_drives_on() {
    let world = proving_ground(|_| 10.0, vec![Solid::capsule(Vec3::Y * 10.0, Vec3::Y * 14.0, 0.22)]);
    for (offset, speed) in [0.35, 0.5, 0.7, 0.9].into_iter().flat_map(|it| [(it, 2.0), (it, TOP_SPEED)]) {
        let mut game = driving(world.clone(), Car { speed, ..Car::parked(Vec2::new(-2.5, offset), Vec2::X) });
        hold(&mut game, FORWARD, 3);
        assert!(car(&game).position.x > 4.0 && car(&game).speed > 8.0, "{offset} at {speed}: {:?}", car(&game));
    }
}

#[test]
fn steering_only_at_the_marker_lights_every_lantern_from_the_track_either_way_round() {
    for sense in [None, Some(1.0), Some(-1.0)] {
        let mut game = awake(0);
        game.state.walker.position = game.state.trials[2].waiting_place();
        game.step(Input::command(Command::Start));
        if let Some(sense) = sense {
            let (place, onward) = game.world.road.at(0.4);
            game.state.phase = Phase::Driving(Drive::new(Car::parked(place, onward * sense)));
        }
        let follow = |game: &Game| {
            let guidance = game.guidance();
            assert!(guidance.banner.is_none(), "{:?} at {}", guidance.banner, car(game).position);
            assert!(sense.is_none() || game.world.road.distance(car(game).position) < 2.5, "{}", car(game).position);
            autopilot::drive_toward(&car(game), guidance.marker.unwrap().place.xz())
        };
        play_until(&mut game, follow, |game| game.state.trials[2].is_solved());
        assert!(game.seconds() < 75.0, "{} s", game.seconds());
    }
}

#[test]
fn a_car_that_is_held_up_is_told_how_to_get_free_until_it_moves() {
    let wall = Solid::cuboid(Vec3::new(6.0, 101.0, 0.0), glam::Quat::IDENTITY, Vec3::new(1.0, 4.0, 40.0));
    let mut game = driving(proving_ground(|_| 100.0, vec![wall]), Car::parked(Vec2::ZERO, Vec2::X));
    for (pedal, seconds, is_told) in
        [(0.0, 3, false), (1.0, 1, false), (1.0, 3, true), (0.0, 2, true), (-1.0, 1, false)]
    {
        hold(&mut game, Input { movement: Vec2::Y * pedal, ..Input::NONE }, seconds);
        let names_key = game.guidance().prompt.contains(&(Cue::ForwardAndBack, "Back away"));
        assert_eq!(names_key, is_told, "{seconds} s at {pedal}");
    }
}

#[test]
fn a_return_to_the_track_keeps_the_way_round() {
    let (place, onward) = world::shared().road.at(0.3);
    for facing in [onward, -onward] {
        let mut game = driving(world::shared(), Car::parked(place + onward.perp() * 5.0, facing));
        game.step(Input::command(Command::Start));
        assert!(car(&game).position.distance(place) < 2.0 && car(&game).forward().dot(facing) > 0.95);
    }
}
