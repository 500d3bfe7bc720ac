//! The aircraft and the rings.

use super::*;
use crate::{
    game::{
        movement::aircraft::{Aircraft, DRAG, STALL_SPEED, THRUST},
        rules::course::{RING_COUNT, RING_RADIUS, Ring},
    },
    scene::Object,
};

const LEVEL: Gaze = Gaze { yaw: 0.0, pitch: 0.0 };

/// Flies from 1 km up, and returns every tick's state.
fn fly(aim: Gaze, throttle: f32, seconds: u32) -> Vec<Aircraft> {
    let mut aircraft = Aircraft::cruising(Vec3::Y * 1000.0, LEVEL);
    let step = |_| {
        aircraft.step(aim, Vec2::Y * throttle);
        aircraft.clone()
    };
    (0..seconds * TICKS_PER_SECOND).map(step).collect()
}

fn airborne() -> Game {
    let mut game = awake(0);
    [Command::TakeOff, Command::Skip].into_iter().for_each(|command| drop(game.step(Input::command(command))));
    let Phase::Flying(flight) = &mut game.state.phase else { panic!("{:?}", game.state.phase) };
    flight.is_guided = false;
    game
}

#[test]
fn level_flight_settles_where_thrust_equals_drag_and_holds_its_height() {
    for (throttle, thrust) in [(-1.0, THRUST[0]), (1.0, THRUST[1])] {
        let last = fly(LEVEL, throttle, 60).pop().unwrap();
        assert!(
            (last.velocity.length() - (thrust / DRAG).sqrt()).abs() < 0.1 && (last.position.y - 1000.0).abs() < 0.5,
            "{last:?}"
        );
    }
}

#[test]
fn it_banks_into_a_turn_and_rolls_out_on_the_new_heading_without_overshooting() {
    let path = fly(Gaze { yaw: 1.0, pitch: 0.0 }, 0.0, 4);
    let right_wing = path[40].pose().rotation * Vec3::X;
    assert!(right_wing.y < -0.6, "{right_wing}");
    let last = path.last().unwrap();
    assert!((last.velocity.xz().to_angle() - 1.0).abs() < 0.02 && last.bank.abs() < 0.03, "{last:?}");
    assert!(path.iter().all(|it| it.heading.yaw < 1.05 && (it.position.y - 1000.0).abs() < 1.0));
}

#[test]
fn a_dive_gains_speed_and_a_climb_at_idle_mushes_instead_of_falling() {
    assert!(fly(Gaze { pitch: -0.5, ..LEVEL }, 0.0, 8).pop().unwrap().velocity.length() > 44.0);
    let path = fly(Gaze { pitch: 0.75, ..LEVEL }, -1.0, 40);
    assert!(path.iter().any(|it| it.velocity.length() < STALL_SPEED + 1.0), "it never came near the stall");
    assert!(path.iter().all(|it| it.velocity.y > -6.0 && it.velocity.length() > 9.0));
}

#[test]
fn a_ring_counts_only_through_its_opening() {
    let ring = Ring::number(5);
    let side = ring.axis.any_orthonormal_vector();
    let crosses = |offset: f32, from: f32, to: f32| {
        ring.is_passed(ring.center + side * offset + ring.axis * from, ring.center + side * offset + ring.axis * to)
    };
    assert!(crosses(0.0, -50.0, 50.0) && crosses(RING_RADIUS - 0.1, -0.1, 0.1));
    assert!(!crosses(RING_RADIUS + 0.1, -0.1, 0.1) && !crosses(0.0, -1.0, -0.1));
}

#[test]
fn hitting_the_sea_bursts_and_resumes_from_the_last_ring() {
    let mut game = airborne();
    autoplay_until(&mut game, |game| flight(game).rings == 3);
    let events =
        play_until(&mut game, |_| Input { look: Vec2::NEG_Y, ..FORWARD }, |game| flight(game).wrecked_for.is_some());
    assert!(
        names(&events) == ["ditched"]
            && events
                .iter()
                .any(|event| matches!(event, Event::Effect(Effect::Explosion(_), place, _) if place.y < 2.5))
    );
    play_until(&mut game, |_| Input::default(), |game| flight(game).wrecked_for.is_none());
    assert_eq!((game.player_position(), flight(&game).rings), (Ring::number(2).center, 3));
}

#[test]
fn after_missing_any_ring_lining_up_again_passes_it_with_no_steering() {
    let mut game = airborne();
    for ring in 0..RING_COUNT {
        hold(&mut game, Input { look: Vec2::X * 0.02, ..Input::NONE }, 2);
        assert_eq!(flight(&game).rings, ring);
        game.step(Input::command(Command::Start));
        let passed = (0..8 * TICKS_PER_SECOND).any(|_| names(&game.step(Input::NONE)).contains(&"ring"));
        assert!(passed, "ring {ring}");
    }
}

#[test]
fn at_top_speed_the_aircraft_does_not_pass_through_a_pillar() {
    for step in 0..8 {
        let mut game = airborne();
        let Phase::Flying(flight) = &mut game.state.phase else { panic!() };
        let pillar = Vec3::from(game.world.pillars[2].translation) + Vec3::Y * 4.0;
        flight.aircraft = Aircraft {
            velocity: Vec3::X * 70.0,
            ..Aircraft::cruising(pillar - Vec3::X * (6.0 + step as f32 * 0.15), LEVEL)
        };
        flight.aim = LEVEL;
        assert_eq!(names(&hold(&mut game, Input::default(), 1)), ["ditched"]);
        assert!(game.player_position().x < pillar.x);
    }
}

#[test]
fn a_missed_ring_can_be_gone_back_for_and_looking_around_does_not_steer() {
    let (mut game, mut gazer) = (airborne(), airborne());
    hold(&mut game, Input::default(), 6);
    hold(&mut gazer, Input { look: Vec2::X * 0.01, looks_around: true, ..Input::default() }, 6);
    assert!(
        game.player_position() == gazer.player_position()
            && game.eye().gaze.direction().dot(gazer.eye().gaze.direction()) < -0.5
    );
    assert_eq!(flight(&game).rings, 0);
    assert_eq!(names(&autoplay_until(&mut game, |game| flight(game).rings == 2)), ["ring"; 2]);
}

#[test]
fn flying_away_or_up_for_ever_turns_back() {
    let mut game = airborne();
    for _ in 0..120 {
        hold(&mut game, Input { look: Vec2::Y * 0.01, ..FORWARD }, 1);
        let position = game.player_position();
        assert!(position.xz().length() < flight::RANGE + 120.0 && position.y < flight::CEILING, "{position}");
    }
}

#[test]
fn in_flight_the_spinner_is_drawn_and_the_blades_give_way_to_a_blur() {
    let mut game = awake(1);
    game.step(Input::command(Command::Fly));
    let mut stage = Stage::new(game.world.clone());
    stage.show(&game.snapshot());
    // Another propeller hangs over the pillars, as their prize.
    let is_near = |it: &&Object| it.transform.translation.distance(game.player_position().into()) < 5.0;
    let near: Vec<_> = stage.scene().actors.iter().filter(is_near).collect();
    let is_drawn = |part: &&Object| near.iter().any(|it| Arc::ptr_eq(&it.mesh, &part.mesh));
    let drawn: Vec<_> = game.world.models.propeller.iter().filter(is_drawn).flat_map(|it| it.mesh.bounds()).collect();
    assert!(matches!(drawn[..], [spinner] if spinner.max.y < 0.3), "{drawn:?}");
    assert!(near.iter().flat_map(|it| &it.material.color_map).any(|map| map.name() == "propeller blur"));
}

#[test]
fn hands_off_it_stays_up_for_a_minute_after_the_take_off_from_every_ring_and_after_a_dive() {
    let mut rng = Rng::with_seed(3);
    let mut after_take_off = awake(0);
    [Command::TakeOff, Command::Skip]
        .into_iter()
        .for_each(|command| drop(after_take_off.step(Input::command(command))));
    let from_ring = |rings: usize, turn: Vec2| {
        let mut game = airborne();
        game.state.phase = Phase::Flying(Flight::after_ring(rings));
        hold(&mut game, Input { look: turn, ..Input::NONE }, 2);
        game
    };
    let swerving: Vec<_> =
        (1..RING_COUNT - 1).map(|rings| from_ring(rings, Vec2::new(0.04 * rng.f32(), -0.001))).collect();
    for mut game in
        (0..RING_COUNT - 1).map(|rings| from_ring(rings, Vec2::ZERO)).chain(swerving).chain([after_take_off])
    {
        let events = names(&hold(&mut game, Input::NONE, 60));
        assert!(!events.contains(&"ditched") && flight(&game).aircraft.velocity.y.abs() < 0.5, "{:?}", flight(&game));
    }
}
