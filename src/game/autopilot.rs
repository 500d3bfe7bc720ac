//! Plays the story. It can see the whole game, but acts only through the inputs that a player has.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::{
    movement::{
        TICK_SECONDS, TICKS_PER_SECOND, at_height,
        car::Car,
        input::{Command, Input},
        pose::Gaze,
    },
    rules::{
        Game, Phase,
        flight::Flight,
        sky_run::{SkyRun, Stage},
        trials::contract::Status,
    },
};

/// Radians a second.
const TURN_RATE: f32 = 4.0;

#[derive(Default)]
pub struct Autopilot {
    /// Where it stood when it last made headway, and how many ticks ago.
    headway: (Vec2, u32),
}

impl Autopilot {
    pub fn input(&mut self, game: &Game) -> Input {
        let player = game.state.walker.position;
        match (&game.state.phase, game.next_trial()) {
            _ if game.state.free_camera.is_some() => Input::command(Command::FreeCamera),
            (Phase::Flying(flight), _) => fly(flight),
            (Phase::SkyRun(run), _) => run_the_sky(run),
            (Phase::Driving(drive), trial) => {
                let playing = trial.filter(|trial| trial.attempt.status == Status::Playing && trial.brief().is_driven);
                let goal = playing.map_or_else(
                    || game.world.road.ahead(player),
                    |it| it.rules().next_step(player, &it.attempt.marks),
                );
                drive_toward(&drive.car, goal)
            }
            (Phase::OnFoot, None) => self.follow_marker(game),
            (Phase::OnFoot, Some(trial)) => match trial.attempt.status {
                Status::Playing => self.run_to(game, trial.rules().next_step(player, &trial.attempt.marks)),
                Status::Hinting if trial.seconds(game.time()) < trial.rules().hint_seconds() => Input::default(),
                Status::Hinting => Input::command(Command::Start),
                Status::Idle if player.distance(trial.waiting_place()) > 1.0 => self.follow_marker(game),
                _ => Input::command(Command::Hint),
            },
            _ => Input::default(),
        }
    }

    fn follow_marker(&mut self, game: &Game) -> Input {
        game.lead().map_or(Input::command(Command::Hint), |lead| self.run_to(game, lead.place))
    }

    pub(super) fn run_to(&mut self, game: &Game, goal: Vec2) -> Input {
        let player = game.state.walker.position;
        self.headway =
            if self.headway.0.distance(player) > 2.5 { (player, 0) } else { (self.headway.0, self.headway.1 + 1) };
        let mut input = Input { run: true, ..walk_toward(game, goal, TURN_RATE) };
        // Held up, it sidesteps: to the right at first, then longer to the left, and so on.
        let seconds_stuck = self.headway.1 / TICKS_PER_SECOND;
        if seconds_stuck >= 2 {
            input.movement = Vec2::new(if seconds_stuck.ilog2() % 2 == 1 { 1.0 } else { -1.0 }, -0.1);
        }
        input
    }
}

pub fn walk_toward(game: &Game, point: Vec2, turn_rate: f32) -> Input {
    let walker = &game.state.walker;
    let turn = walker.gaze.turn_to(Gaze::along(at_height(point - walker.position, 0.0)));
    // A sharp turn is taken slowly, or the walker would circle the point for ever.
    Input {
        movement: Vec2::Y * turn.x.cos().max(0.2),
        look: turn.clamp_length_max(turn_rate * TICK_SECONDS),
        ..Input::default()
    }
}

pub fn drive_toward(car: &Car, point: Vec2) -> Input {
    let turn = car.forward().angle_to(point - car.position);
    let speed = 12.5 - 8.0 * (turn.abs() * 2.0).min(1.0);
    Input { movement: Vec2::new(turn * 3.5, speed - car.speed).clamp(Vec2::NEG_ONE, Vec2::ONE), ..Input::default() }
}

/// Makes for the next prize, by way of a point well clear of any bomb before it.
fn run_the_sky(run: &SkyRun) -> Input {
    const BERTH: f32 = 11.0;
    if run.stage == Stage::Ready {
        return Input::command(Command::Start);
    }
    let mut ahead = run
        .standing()
        .map(|(_, sphere)| sphere)
        .filter(|it| it.center.z < run.position.z + if it.is_bomb { 4.0 } else { 0.0 });
    let (next, after) = (ahead.next(), ahead.next().map_or(run.gate(), |sphere| sphere.center));
    let goal = match next {
        Some(bomb) if bomb.is_bomb => {
            let past =
                run.position.lerp(after, (run.position.z - bomb.center.z) / (run.position.z - after.z)) - bomb.center;
            bomb.center + past.xy().normalize_or(Vec2::X).extend(0.0) * past.xy().length().max(BERTH)
        }
        next => next.map_or(run.gate(), |prize| prize.center),
    };
    let movement = ((goal - run.position - run.velocity() * 0.22).xy() / 4.0).clamp(Vec2::NEG_ONE, Vec2::ONE);
    Input { movement, ..Input::default() }
}

fn fly(flight: &Flight) -> Input {
    flight.next_ring().map(|ring| fly_toward(flight, ring.center)).unwrap_or_default()
}

pub fn fly_toward(flight: &Flight, point: Vec3) -> Input {
    let offset = point - flight.aircraft.position;
    // A point close by and off to the side cannot be turned into, so it flies on and comes round.
    let is_inside_turn =
        offset.xz().length() < 70.0 && flight.aircraft.heading.turn_to(Gaze::along(offset)).x.abs() > 1.0;
    let wanted = if is_inside_turn { Gaze { pitch: 0.0, ..flight.aircraft.heading } } else { Gaze::along(offset) };
    let look = flight.aim.turn_to(wanted).clamp_length_max(TURN_RATE * TICK_SECONDS);
    Input { look, movement: Vec2::Y * f32::from(flight.aircraft.throttle < 0.6), ..Input::default() }
}
