//! The state hash.

use std::collections::HashSet;

use super::*;
use crate::game::{
    movement::pose::Eye,
    rules::{
        State,
        cutscenes::{Ending, Pull, TakeOff, Waking},
        hash,
        sky_run::SkyRun,
        trials::contract::Status,
    },
};

#[test]
fn it_is_fnv_1a_of_the_fields_in_order_whatever_their_names() {
    // FNV's own test vectors.
    assert_eq!(
        [hash::of(&()), hash::of(b"a"), hash::of(b"foobar")],
        [0xcbf29ce484222325, 0xaf63dc4c8601ec8c, 0x85944171f73967e8]
    );
    // Floats are IEEE 754, least byte first, and whole numbers are varints.
    assert_eq!(hash::of(&Gaze { yaw: 1.0, pitch: -0.0 }), hash::of(&[0_u8, 0, 0x80, 0x3f, 0, 0, 0, 0x80]));
    assert_eq!(hash::of(&(300_usize, Vec2::X)), hash::of(&[0xac_u8, 2, 0, 0, 0x80, 0x3f, 0, 0, 0, 0]));
}

/// Each change must give a hash that no other does.
#[track_caller]
fn assert_told_apart(game: &Game, changes: &[fn(&mut State)]) {
    let mut seen = HashSet::from([game.state_hash()]);
    for (index, change) in changes.iter().enumerate() {
        let mut changed = game.clone();
        change(&mut changed.state);
        assert!(seen.insert(changed.state_hash()), "change {index} goes unnoticed");
    }
}

#[test]
fn every_part_of_the_state_counts() {
    assert_eq!(awake(1).state_hash(), awake(1).state_hash());
    assert_told_apart(
        &awake(1),
        &[
            |state| state.mode = Mode::Drive,
            |state| state.seed += 1,
            |state| _ = state.rng.bool(),
            |state| state.ticks += 1,
            |state| state.clock += 1,
            |state| state.walker.position.x = state.walker.position.x.next_up(),
            |state| state.walker.gaze.pitch += 0.1,
            |state| state.crates.0[2].y += 0.1,
            |state| state.trials[0].attempt.status = Status::Failed,
            |state| state.trials[1].attempt.status = Status::Failed,
            |state| state.trials[2].attempt.marks.push(0),
            |state| state.trials[2].attempt.since = 0.0,
            |state| state.trials[2].wall_moved = 0.0,
            |state| state.trials[0].puzzle = awake(2).state.trials[0].puzzle.clone(),
            |state| state.trials[1].puzzle = awake(2).state.trials[1].puzzle.clone(),
            |state| state.weather.is_foggy = true,
            |state| state.weather.dusk = 0.5,
            |state| state.weather.change(),
            |state| state.overlook.step(Eye::default(), Some(Eye::default())),
            |state| state.free_camera = Some(Eye::default()),
            |state| state.goal = rules::wayfinding::Goal::Aircraft,
            |state| state.laps.best = Some(1.0),
            |state| state.story_ticks = None,
            |state| state.walker.lift = 0.1,
            |state| state.cuts += 1,
            |state| state.wins += 1,
            |state| state.has_cheated = true,
        ],
    );
}

#[test]
fn every_phase_counts_and_so_does_what_it_holds() {
    fn flight(height: f32) -> Flight {
        Flight::above(Eye { position: Vec3::Y * height, ..Eye::default() })
    }
    fn drive(speed: f32) -> Phase {
        let mut drive = Drive::on_track(&world::shared(), 0.0);
        drive.car.speed = speed;
        Phase::Driving(drive)
    }
    assert_told_apart(
        &awake(1),
        &[
            |state| state.phase = Phase::Waking(Waking(0.0)),
            |state| state.phase = Phase::Waking(Waking(1.0)),
            |state| state.phase = drive(0.0),
            |state| state.phase = drive(1.0),
            |state| state.phase = Phase::SkyRun(SkyRun::new(&mut Rng::with_seed(0))),
            |state| state.phase = Phase::SkyRun(SkyRun::new(&mut Rng::with_seed(1))),
            |state| state.phase = Phase::TakeOff(TakeOff(0.0)),
            |state| state.phase = Phase::TakeOff(TakeOff(1.0)),
            |state| state.phase = Phase::Flying(flight(0.0)),
            |state| state.phase = Phase::Flying(flight(1.0)),
            |state| state.phase = Phase::Pulled(Pull::new(&flight(0.0).aircraft, Gaze::default())),
            |state| state.phase = Phase::Pulled(Pull::new(&flight(1.0).aircraft, Gaze::default())),
            |state| state.phase = Phase::Ending(Ending(0.0)),
            |state| state.phase = Phase::Ending(Ending(1.0)),
        ],
    );
}
