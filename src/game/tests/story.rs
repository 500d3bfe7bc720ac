//! The story, from waking to waking.

use super::*;
use crate::game::rules::{ROAMING_SPEEDS, trials::contract::Status};

fn status(game: &Game) -> Status {
    game.state.trials[0].attempt.status
}

fn at_pillars(seed: u64) -> Game {
    let game = awake(seed);
    let place = game.state.trials[0].waiting_place();
    standing_at(game, place, Vec2::NEG_Y)
}

/// The pillars in the order that their lights come on in the scene, as a player would see it.
fn watch_hint(game: &mut Game) -> Vec<Vec2> {
    let (mut stage, mut order) = (Stage::new(game.world.clone()), Vec::new());
    game.step(Input::command(Command::Hint));
    for _ in 0..7 * 10 {
        (0..TICKS_PER_SECOND / 10).for_each(|_| drop(game.step(Input::default())));
        stage.show(&game.snapshot());
        let lit: Vec<_> = stage
            .scene()
            .lights
            .iter()
            .map(|it| it.position.xz())
            .filter(|it| it.distance(layout::PILLAR_CIRCLE) < 12.0)
            .collect();
        assert!(lit.len() <= 1);
        order.extend(lit);
    }
    assert!(order.len() > 5 * 8, "each is lit for about a second");
    order.dedup();
    order
}

fn visit(game: &mut Game, pillars: &[Vec2]) -> Vec<&'static str> {
    game.step(Input::command(Command::Start));
    let mut events = Vec::new();
    for goal in pillars.iter().flat_map(|pillar| [layout::PILLAR_CIRCLE, *pillar]) {
        let mut autopilot = Autopilot::default();
        events.extend(play_until(
            game,
            |game| autopilot.run_to(game, goal),
            |game| game.state.walker.position.distance(goal) < 2.0,
        ));
    }
    names(&events)
}

#[test]
fn the_autopilot_wins_on_twenty_seeds_and_the_story_comes_in_order() {
    for seed in 0..20 {
        let mut game = Game::new(world::shared(), Mode::Story, &Progress { seed, solved: Vec::new() });
        let expected = [
            &["maze_solved", "lanterns_solved", "pillars_solved", "plane_repaired", "takeoff"][..],
            &["ring"; 16],
            &["well_entered", "crash", "woke"],
        ];
        assert_eq!(names(&autoplay_until(&mut game, Game::is_won)), expected.concat(), "seed {seed}");
    }
}

#[test]
fn after_waking_the_wreck_is_back_and_the_story_can_be_won_again() {
    let mut game = Game::new(world::shared(), Mode::Story, &Progress { seed: 3, solved: vec!["maze".into()] });
    assert!(game.guidance().banner.is_none());
    let first = names(&autoplay_until(&mut game, Game::is_won));
    assert!(game.guidance().banner.is_some_and(|(text, _)| text.starts_with("You won")));
    assert!(first.contains(&"pillars_solved") && !first.contains(&"maze_solved"));
    assert_eq!((game.progress().unwrap().solved.len(), game.state.walker.position), (0, layout::WAKING_PLACE));
    assert!(!game.has(Part::Propeller) && !game.has(Part::Engine) && !game.has(Part::Rudder));
    assert!(names(&autoplay_until(&mut game, |game| game.state.wins == 2)).contains(&"maze_solved"));
}

#[test]
fn a_wrong_order_of_pillars_fails_and_the_right_one_then_wins() {
    let mut game = at_pillars(4);
    let mut order = watch_hint(&mut game);
    assert_eq!(order.len(), 5);
    order.swap(3, 4);
    assert_eq!(visit(&mut game, &order), ["pillars_failed"]);
    assert!(status(&game) == Status::Failed && !game.has(Part::Propeller));

    let again = watch_hint(&mut game);
    assert_eq!(game.state.walker.position, game.state.trials[0].waiting_place());
    assert_eq!(visit(&mut game, &again), ["pillars_solved"]);
    assert_eq!(game.progress().unwrap().solved, ["pillars"]);

    // H leads home and R does nothing.
    let mut leaving = game.clone();
    [Command::Start, Command::Hint].into_iter().for_each(|command| drop(leaving.step(Input::command(command))));
    assert!(leaving.has(Part::Propeller) && leaving.state.walker.position.distance(layout::HOME) < layout::HOME_RADIUS);

    // Only Q twice running undoes a win, and it puts the player back outside the wall.
    for pause in [4, 1] {
        game.step(Input::command(Command::Reset));
        hold(&mut game, Input::NONE, pause);
        assert!(game.has(Part::Propeller));
    }
    game.step(Input::command(Command::Reset));
    assert!(status(&game) == Status::Idle && layout::DESERT_CAUSEWAY.beyond_gate(game.state.walker.position) < 0.0);
}

#[test]
fn each_pillar_sounds_its_own_note_in_the_hint_and_again_when_it_is_reached() {
    let notes = |events: Vec<Event>| -> Vec<_> {
        events
            .iter()
            .filter_map(|event| if let Event::Effect(Effect::Note(step), ..) = event { Some(*step) } else { None })
            .collect()
    };
    let mut game = at_pillars(4);
    game.step(Input::command(Command::Hint));
    let hinted = notes(hold(&mut game, Input::NONE, 7));
    assert_eq!(hinted.iter().collect::<std::collections::HashSet<_>>().len(), 5);
    assert_eq!(notes(autoplay_until(&mut game, |game| game.has(Part::Propeller))), hinted);
}

#[test]
fn resetting_from_anywhere_on_the_island_puts_the_player_outside_the_wall() {
    // The desert's horns reach back past the line of its wall.
    let mut game = at_pillars(0);
    game.step(Input::command(Command::Start));
    let mut game = standing_at(game, Vec2::new(45.0, 10.0), Vec2::X);
    game.step(Input::command(Command::Reset));
    assert_eq!(game.state.walker.position, game.state.trials[0].waiting_place());
}

#[test]
fn a_new_puzzle_is_offered_only_where_a_reset_deals_one() {
    for index in 0..3 {
        let game = awake(0);
        let place = game.state.trials[index].waiting_place();
        let mut game = standing_at(game, place, Vec2::X);
        game.step(Input::command(Command::Hint));
        let is_offered = game.guidance().cues.iter().any(|(_, label)| *label == "New puzzle");
        let puzzle = |game: &Game| rules::hash::of(&game.state.trials[index].puzzle);
        let before = puzzle(&game);
        game.step(Input::command(Command::Reset));
        assert_eq!(puzzle(&game) != before, is_offered, "trial {index}");
    }
}

#[test]
fn the_cheat_that_lands_works_after_a_real_take_off() {
    let mut game = Game::new(
        world::shared(),
        Mode::Story,
        &Progress { seed: 0, solved: vec!["maze".into(), "pillars".into(), "lanterns".into()] },
    );
    autoplay_until(&mut game, |game| matches!(game.state.phase, Phase::Flying(_)));
    assert!(game.step(Input::command(Command::Fly)).is_empty() && matches!(game.state.phase, Phase::OnFoot));
}

#[test]
fn from_the_wall_no_pillar_hides_another() {
    let wall = awake(0).state.trials[0].waiting_place();
    let mut bearings: Vec<_> =
        world::shared().pillars.iter().map(|it| (it.translation.xz() - wall).to_angle().to_degrees()).collect();
    bearings.sort_by(f32::total_cmp);
    assert!(bearings.windows(2).all(|pair| pair[1] - pair[0] > 5.0), "{bearings:?}");
}

#[test]
fn seeds_deal_different_puzzles_and_trial_keys_do_nothing_from_afar() {
    let orders: std::collections::HashSet<_> =
        (0..4).map(|seed| format!("{:?}", watch_hint(&mut at_pillars(seed)))).collect();
    assert!(orders.len() > 2);
    let mut game = awake(0);
    game.step(Input::command(Command::Hint));
    assert!(
        game.state.walker.position == layout::WAKING_PLACE
            && game.state.trials.iter().all(|it| it.attempt.status == Status::Idle)
    );
}

#[test]
fn skipping_loses_no_event_and_a_cheat_neither_wins_nor_saves() {
    let mut game = awake(0);
    let commands = [Command::Ending, Command::Skip];
    assert_eq!(names(&commands.map(|command| game.step(Input::command(command))).concat()), ["crash", "woke"]);
    assert!(!game.is_won() && game.progress().is_none());
}

#[test]
fn the_free_camera_stops_the_world() {
    let mut game = awake(0);
    [Command::Fly, Command::FreeCamera].into_iter().for_each(|command| drop(game.step(Input::command(command))));
    let (aircraft, eye, time) = (game.player_position(), game.eye(), game.time());
    hold(&mut game, FORWARD, 1);
    assert_eq!((game.player_position(), game.time()), (aircraft, time));
    assert!(game.eye().position.abs_diff_eq(eye.position + eye.gaze.direction() * ROAMING_SPEEDS[0], 0.01));
    [Command::FreeCamera, Command::Fly].into_iter().for_each(|command| drop(game.step(Input::command(command))));
    assert_eq!(game.player_position().xz(), layout::WAKING_PLACE);
}

#[test]
fn the_view_never_jumps_except_at_a_cut() {
    let (mut game, mut autopilot) =
        (Game::new(world::shared(), Mode::Story, &Progress::default()), Autopilot::default());
    while !game.is_won() {
        let (before, cuts) = (game.eye(), game.state.cuts);
        game.step(autopilot.input(&game));
        let (moved, turned) = (
            game.eye().position.distance(before.position),
            game.eye().gaze.direction().distance(before.gaze.direction()),
        );
        assert!(
            game.state.cuts != cuts || (moved < 1.6 && turned < 0.08),
            "{moved} m and {turned} in {:?}",
            game.state.phase
        );
    }
}

#[test]
fn snapshots_are_interpolated_the_short_way_round_but_not_across_a_cut() {
    let facing = |degrees: f32, x| {
        standing_at(awake(0), layout::HOME + Vec2::X * x, Vec2::from_angle(degrees.to_radians())).snapshot()
    };
    let (first, mut second) = (facing(350.0, 0.0), facing(30.0, 8.0));
    let between = first.toward(&second, 0.5).eye;
    assert!(between.position.x == layout::HOME.x + 4.0 && (between.gaze.yaw.to_degrees() - 10.0).abs() < 1e-3);
    second.game.state.cuts += 1;
    assert_eq!(first.toward(&second, 0.5).eye, second.eye);
}

#[test]
fn every_shot_can_be_reached() {
    for shot in Shot::ALL {
        assert!(ShotPlayer::new(world::shared(), shot).is_some(), "{}", shot.name);
    }
}

#[test]
fn the_mazes_hint_is_seen_whole_from_above_and_ends_when_the_player_leaves() {
    let game = awake(0);
    let wall = game.state.trials[1].waiting_place();
    let mut game = standing_at(game, wall, Vec2::X);
    game.step(Input::command(Command::Hint));
    hold(&mut game, Input::NONE, 2);
    let eye = game.eye();
    for end in [-18.2, 18.2] {
        let way = Gaze::along(game.world.on_ground(layout::TERRACE + Vec2::X * end) - eye.position);
        assert!(way.pitch < -0.6 && (way.pitch - eye.gaze.pitch).abs() < 24_f32.to_radians(), "{way:?}");
    }
    hold(&mut game, Input { movement: Vec2::NEG_Y, ..Input::NONE }, 9);
    assert!(game.eye() == game.state.walker.eye() && game.state.trials[1].attempt.status == Status::Idle);
}

#[test]
fn the_pillars_verdict_is_seen_with_all_five_in_view_and_then_the_view_comes_back() {
    for seed in 0..5 {
        let mut game = awake(seed);
        autoplay_until(&mut game, |game| game.state.trials[0].is_solved());
        hold(&mut game, Input::NONE, 2);
        let eye = game.eye();
        for pillar in &game.world.pillars {
            let way = eye.gaze.turn_to(Gaze::along(Vec3::from(pillar.translation) + Vec3::Y * 3.0 - eye.position));
            assert!(way.abs().cmplt(Vec2::new(0.7, 0.45)).all(), "{way}");
        }
        assert!(eye.position.y > game.world.top_at(eye.position.xz()) + 2.0, "{eye:?}");
        hold(&mut game, Input::NONE, 3);
        assert!(game.eye() == game.state.walker.eye());
    }
}

/// As a player does, who sees the wreck and walks round it.
fn follow(game: &Game, marker: &Marker) -> Input {
    autopilot::walk_toward(game, world::round_the_wreck(game.state.walker.position, marker.place.xz()), 4.0)
}

#[test]
fn a_winner_who_goes_back_to_the_meadow_faces_the_next_causeway() {
    for index in 0..3 {
        let mut game = awake(0);
        game.state.trials[index].grant();
        let place = game.state.trials[index].waiting_place();
        let mut game = standing_at(game, place, Vec2::X);
        game.step(Input::command(Command::Hint));
        let (mouth, walker) = (game.next_trial().unwrap().brief().causeway.home_end, &game.state.walker);
        let off = Vec2::from_angle(walker.gaze.yaw).angle_to(mouth - walker.position);
        assert!(off.abs() < 0.01, "{off} after trial {index}");
    }
}

#[test]
fn from_whichever_side_a_causeway_is_run_at_nothing_bars_the_way_onto_it() {
    let (mut stuck, mut arrivals) = (Vec::new(), 0);
    let grid = (-6..=6).flat_map(|x| (-6..=6).map(move |z| layout::HOME + Vec2::new(x as f32, z as f32) * 8.5));
    for (start, goal) in grid.flat_map(|start| [0, 1, 2].map(|goal| (start, goal))) {
        let mut game = standing_at(awake(0), start, Vec2::X);
        let body = walker::body(&game.world, start);
        if game.world.depth_at(start) > 0.0
            || game.world.colliders.near(&body, 0.0).iter().any(|it| body.overlap(it).is_some())
        {
            continue;
        }
        (0..3).filter(|other| *other != goal).for_each(|other| game.state.trials[other].grant());
        let arrives = (0..40 * TICKS_PER_SECOND).any(|_| {
            let Some(marker) = game.guidance().marker else { return true };
            game.step(Input { run: true, ..follow(&game, &marker) });
            false
        });
        // Farther off, a runner who never swerves can be caught by a tree or an outcrop.
        let end = game.state.walker.position;
        let is_by_causeway = layout::CAUSEWAYS.iter().any(|way| way.locate(end).x > -18.0 && way.locate(end).y < 25.0);
        stuck.extend((!arrives && is_by_causeway).then_some((start, goal, end)));
        arrivals += u32::from(arrives);
    }
    assert!(stuck.is_empty() && arrivals > 380, "{arrivals} arrivals; {stuck:?}");
}

#[test]
fn the_first_marker_keeps_to_its_causeway_never_comes_overhead_and_counts_down() {
    let (mut game, mut least, way) = (awake(0), f32::MAX, layout::MAZE_CAUSEWAY);
    for _ in 0..60 * TICKS_PER_SECOND {
        let Some(marker) = game.guidance().marker else { return assert!(least < 20.0) };
        let (place, player) = (marker.place.xz(), game.state.walker.position);
        assert!(way.locate(place).x > -0.01 && way.locate(place).y < 0.01, "{place}");
        assert!(place.distance(player) > 3.5, "{place} from {player}");
        assert_eq!(marker.name == "Trial of glass", place == game.state.trials[1].waiting_place());
        let metres = place.distance(player) + marker.beyond;
        assert!(metres < least + 4.0, "{metres} after {least}");
        least = least.min(metres);
        game.step(follow(&game, &marker));
    }
    panic!("stuck at {}", game.player_position());
}

#[test]
fn the_first_ring_is_passed_with_no_steering() {
    let mut game = awake(0);
    [Command::TakeOff, Command::Skip].into_iter().for_each(|command| drop(game.step(Input::command(command))));
    assert_eq!(names(&hold(&mut game, Input::NONE, 5)), ["ring"]);
}

#[test]
fn in_the_lantern_trial_r_returns_to_the_track_and_keeps_what_is_lit() {
    let mut game = awake(0);
    autoplay_until(&mut game, |game| game.state.trials[2].attempt.marks.len() == 2);
    hold(&mut game, Input { movement: Vec2::ONE, ..Input::NONE }, 1);
    let before = game.state.walker.position;
    game.step(Input::command(Command::Start));
    let after = game.state.walker.position;
    assert!(game.world.road.distance(after) < 0.5 && after.distance(before) < 15.0, "{before} {after}");
    assert_eq!(game.state.trials[2].attempt.marks.len(), 2);
}
