//! The sky run.

use super::*;
use crate::game::rules::sky_run::{MAX_BANK, MAX_PITCH, SPEEDS, SkyRun};

fn started(seed: u64) -> Game {
    let mut game = Game::new(world::shared(), Mode::SkyRun, &Progress::fresh(seed));
    game.step(Input::command(Command::Start));
    game
}

fn run(game: &Game) -> &SkyRun {
    let Phase::SkyRun(run) = &game.state.phase else { panic!("{:?}", game.state.phase) };
    run
}

#[test]
fn the_autopilot_wins_on_twenty_seeds_of_fifty_spheres_of_which_three_in_ten_are_bombs() {
    for seed in 0..20 {
        let mut game = started(seed);
        let spheres = run(&game).spheres.clone();
        assert_eq!((spheres.len(), spheres.iter().filter(|sphere| sphere.is_bomb).count()), (50, 15));
        assert!(
            spheres.iter().any(|it| it.radius(0.0) != it.radius(0.4))
                && spheres.iter().any(|it| it.radius(0.0) == it.radius(0.4))
        );
        let events = names(&autoplay_until(&mut game, Game::is_played_out));
        let prizes = events.iter().filter(|name| **name == "prize").count() as u32;
        assert!(game.is_won() && game.score() == Some(prizes) && prizes >= 30, "seed {seed}: {events:?}");
    }
}

#[test]
fn a_bomb_loses_even_at_top_speed_and_a_retry_starts_at_once_with_nothing_scored() {
    let mut game = started(2);
    let bomb = run(&game).spheres.iter().find(|sphere| sphere.is_bomb).unwrap().center;
    let at_bomb = |game: &Game| {
        let miss = bomb - run(game).position - run(game).velocity() * 0.22;
        Input { movement: miss.xy() / 4.0, throttle: 1.0, ..Input::NONE }
    };
    let events = play_until(&mut game, at_bomb, Game::is_played_out);
    assert!(
        game.is_lost() && !game.is_won() && run(&game).speed == SPEEDS[1] && names(&events).last() == Some(&"bomb")
    );
    assert!(matches!(events.last(), Some(Event::Effect(Effect::Explosion(_), place, _)) if place.distance(bomb) < 7.0));
    assert_eq!(game.score(), Some(names(&events).len() as u32 - 1));
    assert!(hold(&mut game, FORWARD, 1).is_empty() && game.ambience().aircraft.is_none());

    game.step(Input::command(Command::Skip));
    assert!(
        !game.is_lost()
            && game.score() == Some(0)
            && run(&game).progress() == 0.0
            && run(&game).standing().count() == 50
    );
    assert!(!game.step(Input::NONE).is_empty());
}

#[test]
fn bank_pitch_and_speed_are_limited_and_it_levels_out_on_release() {
    let mut game = started(0);
    hold(&mut game, Input { movement: Vec2::ONE, throttle: -1.0, ..Input::NONE }, 2);
    let (banked, start) = (run(&game).clone(), run(&started(0)).position);
    assert!(
        (banked.bank - MAX_BANK).abs() < 0.01 && (banked.pitch - MAX_PITCH).abs() < 0.01 && banked.speed == SPEEDS[0]
    );
    // North is -Z, so right is +X.
    assert!(banked.position.x > start.x + 15.0 && banked.position.y > start.y + 10.0);
    hold(&mut game, Input::NONE, 1);
    assert!(run(&game).bank.abs() < 0.01 && run(&game).pitch.abs() < 0.01);
    hold(&mut game, Input { movement: Vec2::NEG_ONE, ..Input::NONE }, 30);
    assert!(game.is_lost() || (run(&game).position - start).xy().abs().cmplt(Vec2::new(106.0, 71.0)).all());
}

#[test]
fn it_waits_for_the_start_and_the_wheel_zooms_and_h_changes_the_weather() {
    let mut game = Game::new(world::shared(), Mode::SkyRun, &Progress::default());
    let distance = |game: &Game| game.eye().position.distance(game.player_position());
    let (place, usual) = (game.player_position(), distance(&game));
    hold(&mut game, Input { zoom: -0.1, ..FORWARD }, 1);
    assert!(game.player_position() == place && distance(&game) > 1.8 * usual && game.guidance().panel.is_some());
    game.step(Input::command(Command::ResetZoom));
    assert!((distance(&game) - usual).abs() < 1e-3);

    let mut stage = Stage::new(game.world.clone());
    let skies: Vec<_> = (0..6)
        .map(|_| {
            stage.show(&game.snapshot());
            game.step(Input::command(Command::Hint));
            hold(&mut game, Input::NONE, 5);
            stage.scene().sun.unwrap().direction
        })
        .collect();
    assert!(
        skies.array_windows().all(|[one, next]| one.distance(*next) > 0.2) && skies[0].distance(skies[5]) < 0.02,
        "{skies:?}"
    );
}

#[test]
fn no_seed_is_won_without_steering_at_any_speed() {
    for (seed, throttle) in (0..300).zip([0.0, 1.0, -1.0].into_iter().cycle()) {
        let mut game = started(seed);
        play_until(&mut game, |_| Input { throttle, ..Input::NONE }, Game::is_played_out);
        assert!(game.is_lost() && run(&game).medal().is_none(), "seed {seed}");
    }
}

#[test]
fn the_score_earns_a_medal_at_the_finish() {
    for (last_prize, medal) in [(5, None), (15, Some("Bronze")), (25, Some("Silver")), (35, Some("Gold"))] {
        let (mut game, mut autopilot) = (started(1), Autopilot::default());
        let over_the_rest = Input { movement: Vec2::ONE, ..Input::NONE };
        let input = |game: &Game| if game.score() < Some(last_prize) { autopilot.input(game) } else { over_the_rest };
        play_until(&mut game, input, Game::is_played_out);
        assert_eq!((game.is_won(), run(&game).medal()), (true, medal), "{:?}", game.score());
    }
}
