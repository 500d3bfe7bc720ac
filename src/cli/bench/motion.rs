//! Keeps a source moving while it is timed, in two halves as in play.

use glam::{Quat, Vec2};

use crate::{
    cli::source::Source,
    game::{Event, Game, Input, Snapshot, Stage},
    scene::{Camera, Scene},
};

/// How far the view turns in each frame.
const DEGREES_PER_FRAME: f32 = 0.2;

pub fn split(source: Source) -> (Mover, Stager) {
    match source {
        Source::File(scene) => (Mover::Eye(scene.camera), Stager::File(scene)),
        Source::Shot(player) => (Mover::Game(player.game.into()), Stager::Stage(player.stage.into())),
    }
}

/// The simulation thread's half.
pub enum Mover {
    Eye(Camera),
    Game(Box<Game>),
}

/// What passes from one half to the other.
pub enum Tick {
    Eye(Camera),
    Game(Box<Snapshot>, Vec<Event>),
}

/// The render thread's half.
pub enum Stager {
    File(Box<Scene>),
    Stage(Box<Stage>),
}

impl Mover {
    /// The eye turns round its target; a player ambles sideways and turns.
    pub fn tick(&mut self) -> Tick {
        let angle = DEGREES_PER_FRAME.to_radians();
        match self {
            Self::Eye(camera) => {
                camera.eye = camera.target + Quat::from_rotation_y(angle) * (camera.eye - camera.target);
                Tick::Eye(*camera)
            }
            Self::Game(game) => {
                let events =
                    game.step(Input { movement: Vec2::NEG_X * 0.4, look: Vec2::X * angle, ..Input::default() });
                Tick::Game(game.snapshot().into(), events)
            }
        }
    }
}

impl Stager {
    pub fn show(&mut self, tick: Tick) -> &Scene {
        match self {
            Self::File(scene) => {
                if let Tick::Eye(camera) = tick {
                    scene.camera = camera;
                }
                scene
            }
            Self::Stage(stage) => {
                if let Tick::Game(snapshot, events) = tick {
                    events.into_iter().for_each(|event| stage.note(event));
                    stage.show(&snapshot);
                }
                stage.scene()
            }
        }
    }
}
