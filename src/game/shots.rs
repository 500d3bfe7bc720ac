//! Named moments of the game. Each is reached by playing, with a player's own inputs, and the picture is
//! what the player then sees.

use std::sync::Arc;

use glam::{Vec2, Vec3};

use super::{
    autopilot::{Autopilot, fly_toward, walk_toward},
    movement::{
        TICKS_PER_SECOND,
        input::{Command, Input},
        pose::Gaze,
    },
    presentation::stage::Stage,
    rules::{
        Game, Phase,
        mode::{Mode, Progress},
        trials::contract::Status,
    },
};
use crate::{scene::Scene, world::World};

/// Radians a second; slow enough that corners become curves.
const TURN_RATE: f32 = 1.5;
/// A point has been reached within this distance.
const ARRIVAL: f32 = 0.9;
const FLYING_ARRIVAL: f32 = 25.0;
/// A step that takes longer than this is blocked.
const MAX_STEP_TICKS: u32 = 600 * TICKS_PER_SECOND;

#[derive(Debug)]
pub struct Shot {
    pub name: &'static str,
    script: &'static [Step],
}

#[derive(Debug)]
enum Step {
    /// Starts this mode afresh.
    Begin(Mode),
    /// Gives this input for this many seconds.
    Hold(Input, f32),
    /// Lets the autopilot play for this many seconds.
    Play(f64),
    /// Lets the autopilot play until this holds.
    PlayUntil(fn(&Game) -> bool),
    /// Walks through these points of the map.
    Walk(&'static [[f32; 2]]),
    /// Takes to the air, and flies through these points.
    Fly(&'static [[f32; 3]]),
    /// Lets the sun drift until this share of a day has gone by.
    DriftTo(f32),
    /// Pauses the world and takes the free camera here.
    Float([f32; 3]),
    /// Turns to this point, and stands for a second.
    Face([f32; 3]),
}

const START: Progress = Progress::fresh(1);

/// Drags the camera by these radians, to the right and up, and turns the wheel.
const fn orbit([right, up]: [f32; 2], zoom: f32) -> Step {
    Step::Hold(Input { look: Vec2::new(right, up), looks_around: true, zoom, ..Input::NONE }, 0.0)
}

fn has_driven(game: &Game, metres: f32) -> bool {
    matches!(&game.state.phase, Phase::Driving(drive) if drive.car.rolled > metres)
}

const FOG: Step = Step::Hold(Input::command(Command::Fog), 0.0);
const AWAKE: Step = Step::PlayUntil(|game| matches!(game.state.phase, Phase::OnFoot));
const IN_DESERT: Step = Step::PlayUntil(|game| game.state.trials[0].attempt.status == Status::Playing);

impl Shot {
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|shot| shot.name == name)
    }

    pub const ALL: &[Self] = &[
        Self { name: "wreck", script: &[AWAKE] },
        Self {
            name: "well",
            script: &[AWAKE, Step::Walk(&[[26.0, 128.0], [30.0, 90.0], [41.0, 76.0]]), Step::Face([35.0, 5.0, 40.0])],
        },
        Self {
            name: "dunes",
            script: &[
                IN_DESERT,
                Step::Walk(&[
                    [14.0, -28.0],
                    [20.0, -39.0],
                    [20.0, -54.0],
                    [22.0, -66.0],
                    [26.0, -76.0],
                    [31.0, -89.0],
                    [36.0, -98.0],
                    [41.5, -102.0],
                    [43.6, -105.5],
                    [43.8, -109.0],
                    [45.6, -112.0],
                    [48.6, -113.4],
                    [50.6, -116.2],
                ]),
                Step::Face([26.0, -0.2, -81.0]),
            ],
        },
        Self {
            name: "pillars",
            script: &[
                IN_DESERT,
                Step::DriftTo(0.036),
                Step::Walk(&[[14.0, -28.0], [17.5, -36.0], [15.6, -39.6], [17.5, -42.0], [18.3, -47.4]]),
                Step::Face([13.5, 4.0, -31.0]),
            ],
        },
        Self {
            name: "maze",
            script: &[
                Step::PlayUntil(|game| game.state.trials[1].attempt.status == Status::Playing),
                Step::Walk(&[[102.0, 110.0], [102.2, 129.6], [141.6, 129.9], [142.2, 122.0]]),
                Step::Face([132.5, 1.4, 113.0]),
            ],
        },
        Self {
            name: "lake",
            script: &[
                Step::Begin(Mode::Drive),
                Step::DriftTo(0.01),
                Step::Float([226.5, 6.3, -28.5]),
                FOG,
                Step::Hold(Input::NONE, 0.5),
                Step::Face([330.0, 5.0, -42.0]),
            ],
        },
        Self {
            name: "forest-fog",
            script: &[
                Step::Begin(Mode::Drive),
                FOG,
                Step::PlayUntil(|game| has_driven(game, 360.0)),
                orbit([-0.2, 0.17], -1.0),
            ],
        },
        Self {
            name: "forest-night",
            script: &[
                Step::PlayUntil(|game| game.state.trials[2].attempt.marks.len() == 3),
                Step::Play(0.9),
                orbit([-0.68, 0.1], 0.0),
            ],
        },
        Self {
            name: "sky-run",
            script: &[
                Step::Begin(Mode::SkyRun),
                Step::DriftTo(0.036),
                Step::PlayUntil(|game| game.score() == Some(16)),
                Step::Play(0.56),
                orbit([0.7, -0.15], -1.0),
            ],
        },
        Self {
            name: "takeoff",
            script: &[
                AWAKE,
                Step::DriftTo(0.016),
                Step::PlayUntil(|game| matches!(&game.state.phase, Phase::TakeOff(scene) if scene.0 > 5.8)),
            ],
        },
        Self {
            name: "rings",
            script: &[
                AWAKE,
                Step::DriftTo(0.03),
                Step::PlayUntil(|game| matches!(&game.state.phase, Phase::Flying(flight) if flight.rings == 12)),
                Step::Play(1.9),
                Step::Float([-138.0, 154.0, 196.0]),
                Step::Face([-7.0, 66.0, 0.0]),
            ],
        },
        Self {
            name: "shore",
            script: &[
                AWAKE,
                Step::DriftTo(0.93),
                Step::Walk(&[[20.0, 139.0], [-15.0, 143.0], [-28.0, 152.5]]),
                Step::Face([-58.0, -3.2, 157.0]),
            ],
        },
        Self {
            name: "clouds",
            script: &[
                AWAKE,
                Step::Fly(&[[-600.0, 470.0, 500.0], [-1000.0, 520.0, 900.0], [-1250.0, 535.0, 1040.0]]),
                Step::Face([-2400.0, 620.0, 1150.0]),
                Step::Face([-2400.0, 620.0, 860.0]),
                orbit([-0.27, 0.06], 0.0),
            ],
        },
        Self {
            name: "sunset",
            script: &[
                AWAKE,
                Step::DriftTo(0.055),
                Step::Walk(&[[20.0, 139.0], [-20.0, 136.0], [-36.0, 137.0]]),
                Step::Face([-136.0, 9.0, 90.0]),
            ],
        },
    ];
}

/// A game that has been played up to a shot, and can go on from there.
pub struct ShotPlayer {
    pub game: Game,
    pub stage: Stage,
}

impl ShotPlayer {
    /// None if the script is blocked.
    pub fn new(world: Arc<World>, shot: &Shot) -> Option<Self> {
        let mut player = Self { game: Game::new(world.clone(), Mode::Story, &START), stage: Stage::new(world) };
        shot.script.iter().try_for_each(|step| player.follow(step))?;
        player.stage.show(&player.game.snapshot());
        Some(player)
    }

    fn follow(&mut self, step: &Step) -> Option<()> {
        let turn_to = |game: &Game, point: [f32; 3]| {
            game.eye().gaze.turn_to(Gaze::along(Vec3::from(point) - game.eye().position))
        };
        match *step {
            Step::Begin(mode) => {
                self.game = Game::new(self.game.world.clone(), mode, &START);
                Some(())
            }
            Step::Hold(input, seconds) => {
                (0..((seconds * TICKS_PER_SECOND as f32) as u32).max(1)).for_each(|_| self.step(input));
                Some(())
            }
            Step::Play(seconds) => {
                let (mut autopilot, end) = (Autopilot::default(), self.game.seconds() + seconds);
                self.play(|game| (game.seconds() < end).then(|| autopilot.input(game)))
            }
            Step::PlayUntil(is_done) => {
                let mut autopilot = Autopilot::default();
                self.play(|game| (!is_done(game)).then(|| autopilot.input(game)))
            }
            Step::Walk(route) => route.iter().map(|&point| Vec2::from(point)).try_for_each(|point| {
                self.play(|game| {
                    (point.distance(game.state.walker.position) > ARRIVAL).then(|| walk_toward(game, point, TURN_RATE))
                })
            }),
            Step::Fly(route) => {
                self.step(Input::command(Command::Fly));
                route.iter().map(|&point| Vec3::from(point)).try_for_each(|point| {
                    self.play(|game| match &game.state.phase {
                        Phase::Flying(flight) if point.distance(flight.aircraft.position) > FLYING_ARRIVAL => {
                            Some(fly_toward(flight, point))
                        }
                        _ => None,
                    })
                })
            }
            Step::DriftTo(share) => {
                self.step(Input::command(Command::DriftSun));
                self.play(|game| (game.state.weather.drift < share).then(Input::default))?;
                self.step(Input::command(Command::DriftSun));
                Some(())
            }
            Step::Float(point) => {
                self.step(Input::command(Command::FreeCamera));
                let is_there = |game: &Game| game.eye().position.distance(point.into()) < 0.2;
                self.play(|game| {
                    (!is_there(game)).then(|| Input {
                        movement: Vec2::Y,
                        look: turn_to(game, point),
                        ..Input::default()
                    })
                })
            }
            Step::Face(point) => {
                let mut ticks = 0..TICKS_PER_SECOND;
                self.play(|game| ticks.next().map(|_| Input { look: turn_to(game, point), ..Input::default() }))
            }
        }
    }

    fn play(&mut self, mut next: impl FnMut(&Game) -> Option<Input>) -> Option<()> {
        for _ in 0..MAX_STEP_TICKS {
            let Some(input) = next(&self.game) else { return Some(()) };
            self.step(input);
        }
        None
    }

    pub fn scene(&self) -> &Scene {
        self.stage.scene()
    }

    fn step(&mut self, input: Input) {
        self.game.step(input).into_iter().for_each(|event| self.stage.note(event));
    }
}
