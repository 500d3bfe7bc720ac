//! Named moments of the game. Each is reached by playing: a route is walked with a player's own inputs,
//! and the picture is what the player then sees.

use std::sync::Arc;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::{Game, Input, Stage, TICK_SECONDS, TICKS_PER_SECOND, walker::Gaze};
use crate::{scene::Scene, world::World};

const SEED: u64 = 1;
/// Radians a second; slow enough that corners become curves.
const TURN_RATE: f32 = 1.5;
/// A waypoint is reached within this distance.
const ARRIVAL: f32 = 0.9;
/// A route that takes longer than this is blocked, and the shot is taken from wherever it has got to.
const MAX_WALK_TICKS: u32 = 120 * TICKS_PER_SECOND;

#[derive(Debug)]
pub struct Shot {
    pub name: &'static str,
    /// X and Z of the points to walk through.
    pub(super) route: &'static [[f32; 2]],
    /// What to look at in the end.
    sight: [f32; 3],
}

impl Shot {
    pub const ALL: &[Self] = &[
        Self { name: "well", route: &[[20.0, 50.0], [14.0, 64.0], [-3.2, 70.5]], sight: [-2.6, 2.9, 94.0] },
        Self {
            name: "dunes",
            route: &[
                [20.0, 22.0],
                [22.0, 10.0],
                [26.0, 0.0],
                [31.0, -13.0],
                [36.0, -22.0],
                [41.5, -26.0],
                [43.6, -29.5],
                [43.8, -33.0],
                [45.6, -36.0],
                [48.6, -37.4],
                [50.6, -40.2],
            ],
            sight: [26.0, -0.2, -5.0],
        },
        Self {
            name: "pillars",
            route: &[[21.0, 33.0], [19.5, 35.6], [21.0, 35.6], [23.5, 35.0], [25.8, 33.0]],
            sight: [13.2, 3.7, 46.0],
        },
    ];
}

/// A game that has been played up to a shot, and can go on from there.
pub struct ShotPlayer {
    pub(super) game: Game,
    stage: Stage,
}

impl ShotPlayer {
    pub fn new(world: Arc<World>, shot: &Shot) -> Self {
        let mut player = Self { game: Game::new(world.clone(), SEED), stage: Stage::new(world) };
        let mut route = shot.route.iter().map(|&point| Vec2::from(point)).peekable();
        for _ in 0..MAX_WALK_TICKS {
            route.next_if(|point| point.distance(player.game.walker.position) < ARRIVAL);
            let Some(&point) = route.peek() else { break };
            let turn =
                player.game.walker.gaze.turn_to(Gaze::along((point - player.game.walker.position).extend(0.0).xzy()));
            // A sharp turn is taken slowly, or the walker would circle the point for ever.
            let movement = Vec2::Y * turn.x.cos().max(0.2);
            player.step(Input { movement, run: false, look: turn.clamp_length_max(TURN_RATE * TICK_SECONDS) });
        }
        for _ in 0..TICKS_PER_SECOND {
            let walker = &player.game.walker;
            player.step(Input {
                look: walker.gaze.turn_to(Gaze::along(Vec3::from(shot.sight) - walker.eye())),
                ..Input::default()
            });
        }
        player.stage.show(&player.game.snapshot());
        player
    }

    /// Plays one more tick, ambling sideways and turning by `degrees`, as a benchmark's frames do.
    pub fn wander(&mut self, degrees: f32) {
        self.step(Input { movement: Vec2::NEG_X * 0.4, run: false, look: Vec2::X * degrees.to_radians() });
        self.stage.show(&self.game.snapshot());
    }

    pub fn scene(&self) -> &Scene {
        self.stage.scene()
    }

    fn step(&mut self, input: Input) {
        self.game.step(input).into_iter().for_each(|event| self.stage.note(event));
    }
}
