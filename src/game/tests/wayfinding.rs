//! The goal, and the marker that leads to it.

use super::*;
use crate::game::rules::wayfinding::Goal;

/// All that it knows is on the screen: it turns toward the marker, as fast as a hand would, and holds W.
fn follow_marker(game: &mut Game, seconds: u32) -> bool {
    // It glances at the marker six times a second.
    (0..seconds * 6).any(|_| {
        let Some(marker) = game.guidance().marker else { return true };
        let turn = game.eye().gaze.turn_to(Gaze::along(marker.place - game.eye().position)).x;
        let input = Input { look: Vec2::X * (turn / 10.0).clamp(-0.08, 0.08), ..FORWARD };
        (0..TICKS_PER_SECOND / 6).for_each(|_| drop(game.step(input)));
        false
    })
}

/// Every wall is open and the maze stands, unless the goal is the aircraft.
fn bound_for(goal: Goal, seed: u64, place: Vec2, heading: f32) -> Game {
    let mut game = standing_at(awake(seed), place, Vec2::from_angle(heading));
    for trial in &mut game.state.trials {
        trial.attempt.status = match trial.is_near(place) {
            _ if goal == Goal::Aircraft => rules::trials::contract::Status::Solved,
            true => rules::trials::contract::Status::Failed,
            false => trial.attempt.status,
        };
    }
    game.state.goal = goal;
    game
}

#[test]
fn steering_at_the_marker_and_holding_w_reaches_every_goal_from_two_hundred_places() {
    let (world, mut failures, mut cut_off) = (world::shared(), Vec::new(), Vec::new());
    let mut places = (0..).zip(Standpoint::seeded(&world, 19)).filter(|(_, at)| {
        let has_way = bound_for(Goal::Aircraft, 0, at.place, 0.0).lead().is_some();
        cut_off.extend((!has_way).then_some(at.place));
        has_way
    });
    for (seed, at) in places.by_ref().take(200) {
        for goal in [Goal::Trial(0), Goal::Trial(1), Goal::Trial(2), Goal::Aircraft] {
            let mut game = bound_for(goal, seed, at.place, at.heading.to_radians());
            let has_ended = follow_marker(&mut game, 400);
            let has_arrived =
                game.next_trial().map_or(matches!(game.state.phase, Phase::TakeOff(_)), |it| game.is_at(it));
            failures.extend((!has_ended || !has_arrived || game.state.goal != goal).then_some((
                at.place,
                goal,
                game.state.walker.position,
            )));
        }
    }
    assert!(failures.is_empty(), "{} failures: {failures:.1?}", failures.len());
    // Skerries, and coves under cliffs.
    assert!(cut_off.len() < 12, "{cut_off:.1?}");
}

#[test]
fn the_first_marker_leads_round_the_wreck_never_comes_overhead_and_counts_down() {
    let (mut game, mut least) = (awake(0), f32::MAX);
    while let Some(marker) = game.guidance().marker {
        let (place, player) = (marker.place.xz(), game.state.walker.position);
        let is_clear = |step: u8| {
            let body = walker::body(game.world.on_ground(player.lerp(place, f32::from(step) / 200.0)));
            game.world.colliders.near(&body, 0.0).iter().all(|solid| body.overlap(solid).is_none())
        };
        assert!(place.distance(player) > 3.9 && (0..=200).all(is_clear), "{place} from {player}");
        assert_eq!(marker.name == "Trial of glass", place == game.state.trials[1].waiting_place());
        let metres = place.distance(player) + marker.beyond;
        assert!(metres < least + 4.0 && game.seconds() < 40.0, "{metres} after {least}");
        least = least.min(metres);
        (0..10).for_each(|_| drop(game.step(autopilot::walk_toward(&game, place, 4.0))));
    }
    assert!(least < 6.0);
}

#[test]
fn the_goal_stays_until_it_is_done_or_another_is_picked() {
    let mut game = awake(0);
    game.step(Input::command(Command::Goal(0)));
    for other in [1, 2] {
        let wall = game.state.trials[other].waiting_place();
        game = standing_at(game, wall, Vec2::X);
        game.step(Input::NONE);
        assert_eq!(game.guidance().marker.unwrap().name, "Way to the desert");
    }
    // Neither the wrecked aircraft nor what does not exist can be picked.
    [3, 200].into_iter().for_each(|number| drop(game.step(Input::command(Command::Goal(number)))));
    assert_eq!(game.state.goal, Goal::Trial(0));
    game.step(Input::command(Command::Hint));
    assert_eq!(game.state.goal, Goal::Trial(2));
    game.state.trials[2].grant();
    game.step(Input::NONE);
    assert_eq!(game.state.goal, Goal::Trial(1));
}

#[test]
fn a_winner_who_goes_back_to_the_meadow_faces_the_marker() {
    for index in 0..3 {
        let mut game = awake(0);
        game.state.trials[index].grant();
        let place = game.state.trials[index].waiting_place();
        let mut game = standing_at(game, place, Vec2::X);
        [Input::NONE, Input::command(Command::Hint)].into_iter().for_each(|input| drop(game.step(input)));
        let off = game.eye().gaze.turn_to(Gaze::along(game.guidance().marker.unwrap().place - game.eye().position));
        assert!(
            off.length() < 0.01 && game.state.walker.position.distance(layout::HOME) < layout::HOME_RADIUS,
            "{off}"
        );
    }
}

#[test]
fn the_maps_route_runs_over_land_from_the_player_to_the_goal() {
    let game = awake(0);
    let (picture, chart) = (game.chart_picture().unwrap(), game.chart(Some(0)));
    assert!(
        chart.route[0].distance(chart.player) < 0.005
            && chart.route.last().unwrap().distance(game.landmarks()[0].place) < 0.1
    );
    let is_sea = |place: &Vec2| picture.nearest(*place)[2] > picture.nearest(*place)[1];
    assert!(!chart.route.iter().any(is_sea) && is_sea(&Vec2::new(0.02, 0.98)));
}
