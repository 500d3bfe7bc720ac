use super::{
    walker::{RADIUS, STEP_LENGTHS, WADING_DEPTH, WALK_SPEED},
    *,
};
use crate::{
    scene::Foot,
    world::{self, SEA_LEVEL},
};

const FORWARD: Input = Input { movement: Vec2::Y, run: false, look: Vec2::ZERO };

fn play(game: &mut Game, input: Input, seconds: u32) -> Vec<Event> {
    (0..seconds * TICKS_PER_SECOND).flat_map(|_| game.step(input)).collect()
}

fn footprints(events: &[Event]) -> Vec<Footprint> {
    events.iter().filter_map(|event| if let Event::Footstep(print) = event { Some(*print) } else { None }).collect()
}

/// Holds each random input for up to a few seconds, so that the walker gets somewhere.
fn ramble(game: &mut Game, seed: u64, seconds: u32, mut check: impl FnMut(&Game)) {
    let (mut rng, mut input) = (Rng::with_seed(seed), FORWARD);
    for _ in 0..seconds * TICKS_PER_SECOND {
        input.look = Vec2::ZERO;
        if rng.u32(..300) == 0 {
            let mut any = || Vec2::new(rng.f32(), rng.f32()) * 2.0 - 1.0;
            input = Input { movement: any() + Vec2::Y, run: true, look: any() * 2.0 };
        }
        game.step(input);
        check(game);
    }
}

#[test]
fn keys_move_the_player_relative_to_the_gaze_at_walking_speed() {
    for (movement, turn) in [(Vec2::Y, 0.0), (Vec2::X, 90.0), (Vec2::NEG_Y, 180.0), (Vec2::NEG_ONE, -135.0_f32)] {
        let mut game = Game::new(world::shared(), 0);
        let input = Input { movement, ..FORWARD };
        play(&mut game, input, 1);
        let before = game.walker.position;
        play(&mut game, input, 1);
        // Seen from above with Y up, a turn to the right is a negative turn about Y.
        let expected = glam::Quat::from_rotation_y(-turn.to_radians()) * game.walker.gaze.direction();
        assert!(
            (game.walker.position - before).abs_diff_eq(expected.xz().normalize() * WALK_SPEED, 0.01),
            "{movement}"
        );
    }
}

#[test]
fn feet_land_in_turn_a_step_apart_on_their_own_sides() {
    let mut game = Game::new(world::shared(), 0);
    let (start, forward) = (game.walker.position, game.walker.gaze.direction().xz().normalize());
    let prints = footprints(&play(&mut game, FORWARD, 2));
    assert_eq!(prints.len(), (game.walker.position.distance(start) / STEP_LENGTHS[0]) as usize);
    let right = game.walker.gaze.direction().cross(Vec3::Y).xz();
    for (print, foot) in prints.iter().zip([Foot::Right, Foot::Left].into_iter().cycle()) {
        assert_eq!((print.foot, (print.position - start).dot(right) > 0.0), (foot, foot == Foot::Right));
        assert!(print.heading.dot(forward) > 0.95);
    }
}

#[test]
fn the_same_seed_and_inputs_give_the_same_state_and_others_do_not() {
    let hash = |game_seed, input_seed| {
        let mut game = Game::new(world::shared(), game_seed);
        ramble(&mut game, input_seed, 30, |_| ());
        game.state_hash()
    };
    assert_eq!(hash(1, 1), hash(1, 1));
    assert_ne!(hash(1, 1), hash(2, 1));
    assert_ne!(hash(1, 1), hash(1, 2));
}

#[test]
fn a_rambler_reaches_the_shore_but_never_deep_water_or_the_inside_of_a_prop() {
    let (world, mut lowest) = (world::shared(), f32::MAX);
    for seed in 0..4 {
        ramble(&mut Game::new(world.clone(), 0), seed, 300, |game| {
            lowest = lowest.min(game.player_position().y);
            assert!(game.snapshot().eye.is_finite());
            assert!(world.obstacles.iter().all(|obstacle| obstacle.distance(game.walker.position) >= RADIUS));
        });
    }
    assert!((SEA_LEVEL - WADING_DEPTH..SEA_LEVEL - WADING_DEPTH + 0.02).contains(&lowest), "{lowest}");
}

#[test]
fn the_magic_wall_cannot_be_run_through_or_waded_round() {
    let world = world::shared();
    let wall = world.obstacles.iter().find(|obstacle| obstacle.ends[0] != obstacle.ends[1]).unwrap();
    let (middle, along) = (wall.ends[0].midpoint(wall.ends[1]), (wall.ends[1] - wall.ends[0]).normalize());
    let back = along.perp() * along.perp().dot(-middle).signum();
    for slant in [-3.0, -1.0, 0.0, 1.0, 3.0] {
        let mut game = Game::new(world.clone(), 0);
        (game.walker.position, game.walker.gaze.yaw) = (middle + back * 2.0, (along * slant - back).to_angle());
        play(&mut game, Input { run: true, ..FORWARD }, 20);
        assert!((game.walker.position - middle).dot(back) > 0.0, "passed at slant {slant}");
    }
}

#[test]
fn every_shot_is_reached_on_foot_and_one_pillar_glows_in_pillars() {
    for shot in Shot::ALL {
        let player = ShotPlayer::new(world::shared(), shot);
        assert!(player.game.walker.position.distance((*shot.route.last().unwrap()).into()) < 1.0, "{}", shot.name);
        assert!(!player.scene().sand.as_ref().unwrap().footprints.is_empty());
        if shot.name == "pillars" {
            assert_eq!(player.game.glows.iter().filter(|glow| **glow > 0.5).count(), 1);
        }
    }
}

#[test]
fn interpolation_takes_the_short_way_round() {
    let at = |yaw: f32, x| Snapshot {
        eye: Vec3::X * x,
        gaze: walker::Gaze { yaw: yaw.to_radians(), pitch: 0.0 },
        ..Snapshot::default()
    };
    let between = at(350.0, 0.0).toward(&at(30.0, 8.0), 0.5);
    assert_eq!(between.eye.x, 4.0);
    assert!((between.gaze.yaw.to_degrees() - 10.0).abs() < 1e-3);
}
