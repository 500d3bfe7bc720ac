//! The player on foot.

use super::*;
use crate::{
    game::{
        movement::{
            collision::fixed_solids,
            walker::{STEP_LENGTHS, WADING_DEPTH, WALK_SPEED, body},
        },
        rules::trials::contract::Status,
    },
    scene::Foot,
    world::SEA_LEVEL,
};

#[test]
fn keys_move_the_player_relative_to_the_gaze_at_walking_speed() {
    for (movement, turn) in [(Vec2::Y, 0.0), (Vec2::X, 90.0), (Vec2::NEG_Y, 180.0), (Vec2::NEG_ONE, -135.0_f32)] {
        let (mut game, input) =
            (standing_at(awake(0), layout::HOME, Vec2::new(0.6, 0.8)), Input { movement, ..FORWARD });
        hold(&mut game, input, 1);
        let before = game.state.walker.position;
        hold(&mut game, input, 1);
        // With Y up, a turn to the right is a negative turn about Y.
        let expected = glam::Quat::from_rotation_y(-turn.to_radians()) * Vec3::new(0.6, 0.0, 0.8) * WALK_SPEED;
        assert!((game.state.walker.position - before).abs_diff_eq(expected.xz(), 0.01), "{movement}");
    }
}

#[test]
fn feet_land_in_turn_a_step_apart_on_their_own_sides_but_only_in_sand() {
    let prints_from = |start| {
        let mut game = standing_at(awake(0), start, Vec2::X);
        let events = hold(&mut game, FORWARD, 2);
        let prints =
            events.iter().filter_map(|event| if let Event::Print(print) = event { Some(*print) } else { None });
        (prints.collect::<Vec<_>>(), game.state.walker.position.distance(start))
    };
    let (prints, walked) = prints_from(layout::PILLAR_CIRCLE);
    assert_eq!(prints.len(), (walked / STEP_LENGTHS[0]) as usize);
    for (print, foot) in prints.iter().zip([Foot::Right, Foot::Left].into_iter().cycle()) {
        // Facing X, the right is toward Z.
        assert_eq!((print.foot, print.position.y > layout::PILLAR_CIRCLE.y), (foot, foot == Foot::Right));
        assert!(print.heading.x > 0.95);
    }
    assert!(prints_from(layout::HOME).0.is_empty() && prints_from(layout::MAZE_CAUSEWAY.home_end).0.is_empty());
}

#[test]
fn a_shut_wall_is_slid_along_and_an_open_one_walked_through() {
    for way in layout::CAUSEWAYS {
        let start = way.gate() - way.outward() * 0.6;
        let mut game = standing_at(awake(0), start, way.outward() + way.outward().perp() * 0.5);
        hold(&mut game, FORWARD, 2);
        assert!((-0.6..-0.4).contains(&way.beyond_gate(game.state.walker.position)));
        assert!(game.state.walker.position.distance(start) > 2.0, "it stuck");

        for slant in [-3.0, -1.0, 0.0, 1.0, 3.0] {
            let mut game = standing_at(awake(0), start, way.outward() + way.outward().perp() * slant);
            hold(&mut game, Input { run: true, ..FORWARD }, 10);
            assert!(way.beyond_gate(game.state.walker.position) < 0.0, "passed at slant {slant}");
        }
        let mut game = standing_at(awake(0), start, way.outward());
        game.step(Input::command(Command::Start));
        hold(&mut game, FORWARD, 2);
        assert!(way.beyond_gate(game.state.walker.position) > 4.0);
    }
}

#[test]
fn running_straight_at_the_centre_does_not_solve_the_maze() {
    for seed in 0..5 {
        let game = awake(seed);
        let place = game.state.trials[1].waiting_place();
        let mut game = standing_at(game, place, Vec2::X);
        game.step(Input::command(Command::Start));
        hold(&mut game, Input { run: true, ..FORWARD }, 15);
        assert!(game.state.trials[1].attempt.status == Status::Playing && game.state.walker.position.x > 104.0);
    }
}

#[test]
fn a_crate_is_pushed_ahead_and_stops_at_the_wreck() {
    let start = layout::CRATES[2];
    let mut game = standing_at(awake(0), start + Vec2::X * 2.0, Vec2::NEG_X);
    hold(&mut game, FORWARD, 2);
    assert!(
        game.state.crates.0[2].x < start.x - 0.8 && game.state.crates.0[..2] == layout::CRATES[..2],
        "{:?}",
        game.state.crates
    );

    // Square on to the side of the fuselage.
    let (start, along) = (
        layout::STRIP[0] + Vec2::new(2.2, -3.0),
        (game.state.crates.poses(&game.world)[2].rotation * Vec3::NEG_X).xz(),
    );
    let mut game = standing_at(awake(0), start - along * 1.2, along);
    game.state.crates.0[2] = start;
    for _ in 0..5 * TICKS_PER_SECOND {
        game.step(FORWARD);
        let solid = &game.state.crates.solids(&game.world)[2];
        assert!(
            game.world
                .colliders
                .near(solid, 0.0)
                .iter()
                .filter_map(|other| solid.overlap(other))
                .all(|depth| depth.length() < 0.05)
        );
    }
    assert!((0.5..3.0).contains(&game.state.crates.0[2].distance(start)), "{:?}", game.state.crates);
}

/// Holds each random input for a few seconds, so that the player gets somewhere, and now and then presses a key.
fn ramble(game: &mut Game, seed: u64, seconds: u32, commands: &[Command], mut check: impl FnMut(&Game)) {
    let (mut rng, mut input) = (Rng::with_seed(seed), FORWARD);
    for _ in 0..seconds * TICKS_PER_SECOND {
        (input.look, input.command) = (Vec2::ZERO, None);
        if rng.u32(..200) == 0 {
            let mut any = || Vec2::new(rng.f32(), rng.f32()) * 2.0 - 1.0;
            input = Input { movement: any() + Vec2::Y, run: true, look: any() * 2.0, ..FORWARD };
            (input.looks_around, input.command) =
                (rng.u8(..6) == 0, commands.get(rng.usize(..commands.len() * 8 + 1)).copied());
        }
        game.step(input);
        check(game);
    }
}

#[test]
fn an_hour_of_random_input_never_leaves_the_world_passes_a_wall_or_yields_nan() {
    use Command::*;
    let (mut lowest, mut highest) = (f32::MAX, 0.0_f32);
    let mut check = |game: &Game| {
        let (state, position, eye) = (&game.state, game.player_position(), game.eye());
        assert!(position.is_finite() && eye.position.is_finite() && eye.gaze.direction().is_finite());
        assert!(position.xz().length() < flight::RANGE + 250.0 && position.y < flight::CEILING + 80.0, "{position}");
        let walker = body(state.walker.feet(&game.world));
        let solids = fixed_solids(&game.world, &Trial::barriers(&state.trials), &walker, 0.0);
        assert!(
            solids.iter().filter_map(|solid| walker.overlap(solid)).all(|depth| depth.length() < 0.05),
            "inside something at {position}"
        );
        for trial in state.trials.iter().filter(|trial| trial.is_shut() && trial.is_near(state.walker.position)) {
            assert!(trial.brief().causeway.beyond_gate(state.walker.position) < 0.0, "behind a wall at {position}");
        }
        (lowest, highest) = (lowest.min(game.world.ground.height_at(state.walker.position)), highest.max(position.y));
    };
    // Twelve spells of five minutes, begun where there is most to run into.
    for seed in 0..12 {
        let game = awake(seed);
        let [desert, maze] = [0, 1].map(|trial| game.state.trials[trial].waiting_place());
        let (place, commands): (_, &[_]) = match seed % 6 {
            0 => (layout::WAKING_PLACE, &[Skip]),
            1 => (desert, &[Hint, Reset, Skip, Skip]),
            2 => (maze, &[Hint, Reset]),
            3 => (desert, &[Start, Start, Hint]),
            4 => (maze, &[Start, Start, Reset, Skip]),
            _ => (layout::WAKING_PLACE, &[Fly, Fly, TakeOff, Ending, Skip, Fog, DriftSun, FreeCamera, Hint]),
        };
        ramble(&mut standing_at(game, place, Vec2::X), seed, 300, commands, &mut check);
    }
    assert!(
        (SEA_LEVEL - WADING_DEPTH..SEA_LEVEL - WADING_DEPTH + 0.03).contains(&lowest) && highest > 50.0,
        "{lowest} {highest}"
    );
}

#[test]
fn the_same_seed_and_inputs_give_the_same_state_and_others_do_not() {
    let hash = |game_seed, input_seed| {
        let mut game = awake(game_seed);
        ramble(&mut game, input_seed, 30, &[Command::Fly], |_| ());
        game.step(Input { look: Vec2::new(f32::NAN, f32::INFINITY), ..FORWARD });
        assert!(game.eye().gaze.direction().is_finite());
        game.state_hash()
    };
    assert_eq!(hash(1, 1), hash(1, 1));
    assert_ne!(hash(1, 1), hash(2, 1));
    assert_ne!(hash(1, 1), hash(1, 2));
}

/// Walks along X from three metres before the origin, on level ground.
fn meeting(solid: world::Solid, aside: f32) -> Game {
    let mut game = awake(0);
    game.world = proving_ground(|_| 10.0, vec![solid]);
    standing_at(game, Vec2::new(-3.0, aside), Vec2::X)
}

fn block(height: f32) -> world::Solid {
    world::Solid::cuboid(Vec3::new(1.5, 10.0, 0.0), glam::Quat::IDENTITY, Vec3::new(3.0, 2.0 * height, 60.0))
}

#[test]
fn what_is_below_the_knee_is_stepped_onto_and_off_without_a_check() {
    let (mut game, mut highest) = (meeting(block(0.45), 0.0), 0.0_f32);
    for _ in 0..3 * TICKS_PER_SECOND {
        game.step(FORWARD);
        highest = highest.max(game.state.walker.lift);
    }
    let Walker { position, lift, .. } = game.state.walker;
    assert!(
        (highest - 0.45).abs() < 0.02 && lift == 0.0 && position.x > 3.0 * WALK_SPEED - 3.3,
        "{highest} {position}"
    );
}

#[test]
fn a_rock_under_the_edge_of_the_view_is_walked_round_even_when_met_squarely() {
    for aside in [0.0, 0.02, -0.3] {
        let mut game =
            meeting(world::Solid::cuboid(Vec3::Y * 10.0, glam::Quat::IDENTITY, Vec3::new(1.5, 2.0, 1.5)), aside);
        hold(&mut game, FORWARD, 3);
        assert!(game.state.walker.position.x > 2.0, "{}", game.state.walker.position);
    }
}

#[test]
fn a_jump_follows_gravity_and_gets_onto_a_ledge_but_not_over_a_pane() {
    let mut game = meeting(block(0.0), 0.0);
    game.step(Input::command(Command::Skip));
    let heights: Vec<_> =
        (0..60).map(|_| (game.step(Input::command(Command::Fog)), game.state.walker.lift).1).collect();
    // v squared over 2g, and 2v over g.
    assert!((heights.iter().fold(0.0, |most, it| it.max(most)) - 0.9_f32).abs() < 0.05);
    assert!((49..=51).contains(&heights.iter().position(|height| *height == 0.0).unwrap()));
    for (height, gets_over) in [(1.1, true), (rules::trials::maze::PANE_HEIGHT, false)] {
        let mut game = meeting(block(height), 0.0);
        hold(&mut game, Input { command: Some(Command::Skip), ..FORWARD }, 5);
        assert_eq!(game.state.walker.position.x > 3.0, gets_over, "{height}");
    }
}
