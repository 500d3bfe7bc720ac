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
        let mut game = Game::new(world::shared(), Mode::Story, &Progress::fresh(seed));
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
    let mut game =
        Game::new(world::shared(), Mode::Story, &Progress { seed: 3, solved: vec!["maze".into()], bookmark: None });
    assert!(game.guidance().epilogue.is_none());
    let first = names(&autoplay_until(&mut game, Game::is_won));
    // The save was begun before stories were timed.
    assert!(
        game.guidance().epilogue.is_some_and(|it| it.text.contains("That loop is the ending") && it.seconds.is_none())
    );
    assert!(first.contains(&"pillars_solved") && !first.contains(&"maze_solved"));
    assert_eq!((game.progress().unwrap().solved.len(), game.state.walker.position), (0, layout::WAKING_PLACE));
    assert!(!game.has(Part::Propeller) && !game.has(Part::Engine) && !game.has(Part::Rudder));
    assert!(names(&autoplay_until(&mut game, |game| game.state.wins == 2)).contains(&"maze_solved"));
    assert!((150.0..400.0).contains(&game.winning_seconds().unwrap()));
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
        &Progress { seed: 0, solved: vec!["maze".into(), "pillars".into(), "lanterns".into()], bookmark: None },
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

#[test]
fn a_line_is_told_on_waking_for_each_part_at_take_off_and_at_the_end_and_then_the_time() {
    let (mut game, mut autopilot) =
        (Game::new(world::shared(), Mode::Story, &Progress::default()), Autopilot::default());
    let mut lines = Vec::new();
    while !game.is_won() {
        game.step(autopilot.input(&game));
        lines.extend(game.ticks().is_multiple_of(30).then(|| game.guidance().narration).flatten().map(|it| it.0));
    }
    lines.dedup();
    assert_eq!(lines.len(), 2 + 3 + 2 + 3, "{lines:#?}");
    // The ending's twenty seconds are not counted.
    let seconds = game.guidance().epilogue.unwrap().seconds.unwrap();
    assert!((game.seconds() as f32 - 20.0 - seconds).abs() < 0.1, "{seconds}");
    game.step(Input::command(Command::Skip));
    assert!(game.guidance().epilogue.is_none() && matches!(game.state.phase, Phase::Waking(_)));
}

#[test]
fn a_saved_story_goes_on_from_where_it_was_at_any_moment() {
    let (mut game, mut autopilot) = (awake(2), Autopilot::default());
    while !game.is_won() {
        (0..173).for_each(|_| drop(game.step(autopilot.input(&game))));
        let resumed = Game::new(world::shared(), Mode::Story, &game.progress().unwrap());
        let (was, is) = (&game.state, &resumed.state);
        let begun = was.trials.iter().find(|trial| trial.attempt.status == Status::Playing);
        match (&was.phase, begun) {
            (Phase::Flying(before), _) => assert_eq!(flight(&resumed).rings, before.rings),
            (Phase::OnFoot | Phase::Driving(_), Some(trial)) => {
                assert!(is.walker.position.distance(trial.waiting_place()) < 2.5)
            }
            (Phase::OnFoot, None) => {
                assert!(matches!(is.phase, Phase::OnFoot) && is.goal == was.goal);
                assert!(is.walker.position.distance(was.walker.position) < 0.01, "{}", was.walker.position);
                assert!(is.walker.gaze.turn_to(was.walker.gaze).x.abs() < 0.001);
                assert_eq!(is.story_ticks.unwrap() / 60, was.story_ticks.unwrap() / 60);
            }
            _ => {}
        }
    }
}

#[test]
fn a_bookmark_where_nobody_can_stand_is_not_gone_to() {
    for place in [[-200.0, 200.0], [f64::NAN, 0.0], [1e300, -1e300], layout::STRIP[0].as_dvec2().to_array()] {
        let mut progress = awake(0).progress().unwrap();
        progress.bookmark.as_mut().unwrap().place = place;
        assert_eq!(Game::new(world::shared(), Mode::Story, &progress).state.walker.position, layout::WAKING_PLACE);
    }
}

#[test]
fn a_photographer_flies_about_and_changes_nothing() {
    let game = awake(0);
    let (mut photographer, hash) = (Photographer::new(&game), game.state_hash());
    (0..60).for_each(|_| photographer.step(&game, Input { throttle: 1.0, ..Input::NONE }));
    let moment = photographer.snapshot(&game);
    assert!((moment.eye.position - game.eye().position).abs_diff_eq(Vec3::Y * 5.0, 0.01));
    assert!(moment.game.state_hash() == hash && moment.game.progress().is_some());
}

#[test]
fn seeds_stand_the_lanterns_in_other_places_and_their_hint_shows_the_lake_and_them_all() {
    let flames = |game: &Game| match &*game.state.trials[2].puzzle {
        rules::trials::Puzzle::Lanterns(lanterns) => lanterns.flames.clone(),
        _ => unreachable!(),
    };
    let moved = flames(&awake(1)).into_iter().zip(flames(&awake(2))).filter(|(one, other)| one.distance(*other) > 3.0);
    assert!(moved.count() >= 6);

    let wall = awake(0).state.trials[2].waiting_place();
    let mut game = standing_at(awake(0), wall, Vec2::X);
    game.step(Input::command(Command::Hint));
    hold(&mut game, Input::NONE, 3);
    let (eye, lake) = (game.eye(), layout::LAKE_AREA[0].midpoint(layout::LAKE_AREA[1]));
    for place in flames(&game).into_iter().chain([Vec3::new(lake.x, layout::LAKE_LEVEL, lake.y)]) {
        let way = eye.gaze.turn_to(Gaze::along(place - eye.position));
        assert!(way.x.abs() < 0.85 && way.y.abs() < 0.47, "{place} lies {way} off");
    }
}
