//! The rules, played through the inputs that a player has.

mod driving;
mod flying;
mod hash;
mod sky_run;
mod story;
mod walking;
mod wayfinding;
mod weather;

use std::sync::Arc;

use fastrand::Rng;
use glam::{Vec2, Vec3, Vec3Swizzles};

use super::{
    movement::{
        drive::Drive,
        pose::Gaze,
        walker::{self, Walker},
    },
    rules::{
        Phase,
        flight::{self, Flight},
        trials::{Trial, contract::Part},
    },
    *,
};
use crate::world::{self, World, layout};

const FORWARD: Input = Input { movement: Vec2::Y, ..Input::NONE };

/// A game whose player has woken.
fn awake(seed: u64) -> Game {
    let mut game = Game::new(world::shared(), Mode::Story, &Progress::fresh(seed));
    game.step(Input::command(Command::Skip));
    game
}

fn standing_at(mut game: Game, place: Vec2, toward: Vec2) -> Game {
    game.state.walker = Walker::standing(&game.world, place, Vec3::ZERO);
    game.state.walker.gaze = Gaze { yaw: toward.to_angle(), pitch: 0.0 };
    game
}

/// The game's world, with other ground and only these solids.
fn proving_ground(height: fn(Vec2) -> f32, solids: Vec<world::Solid>) -> Arc<World> {
    let ground = Arc::new(crate::scene::HeightField::from_fn(Vec2::ZERO, 400.0, 8, height));
    Arc::new(World { ground, colliders: world::Colliders::new(solids).into(), ..World::clone(&world::shared()) })
}

fn hold(game: &mut Game, input: Input, seconds: u32) -> Vec<Event> {
    (0..seconds * TICKS_PER_SECOND).flat_map(|_| game.step(input)).collect()
}

fn names(events: &[Event]) -> Vec<&'static str> {
    events.iter().filter_map(|event| if let Event::Story(name) = event { Some(*name) } else { None }).collect()
}

/// Fails if ten minutes of game time are not enough.
#[track_caller]
fn play_until(game: &mut Game, mut input: impl FnMut(&Game) -> Input, is_done: impl Fn(&Game) -> bool) -> Vec<Event> {
    let mut events = Vec::new();
    for _ in 0..600 * TICKS_PER_SECOND {
        if is_done(game) {
            return events;
        }
        events.extend(game.step(input(game)));
    }
    panic!("stuck at {} in {:?} after {:?}", game.player_position(), game.state.phase, names(&events));
}

#[track_caller]
fn autoplay_until(game: &mut Game, is_done: impl Fn(&Game) -> bool) -> Vec<Event> {
    let mut autopilot = Autopilot::default();
    play_until(game, |game| autopilot.input(game), is_done)
}

fn flight(game: &Game) -> &Flight {
    let Phase::Flying(flight) = &game.state.phase else { panic!("{:?}", game.state.phase) };
    flight
}
