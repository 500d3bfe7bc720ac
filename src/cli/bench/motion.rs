//! Keeps a source moving while it is timed, in two halves as in play.

use glam::{Quat, Vec2};

use crate::{
    cli::source::Source,
    editor::Animator,
    game::{Event, Game, Input, Snapshot, Stage, TICKS_PER_SECOND},
    scene::{Camera, Light, Object, Scene},
};

/// How far the view turns in each frame.
const DEGREES_PER_FRAME: f32 = 0.2;

pub fn split(source: Source) -> (Mover, Stager) {
    match source {
        Source::File(scene, clip) => (Mover::File(scene.clone(), clip), Stager::File(scene)),
        Source::Shot(player) => (Mover::Game(player.game.into()), Stager::Stage(player.stage.into())),
    }
}

/// The simulation thread's half.
pub enum Mover {
    File(Box<Scene>, Option<(Box<Animator>, f32)>),
    Game(Box<Game>),
}

/// What passes from one half to the other.
pub enum Tick {
    /// With the actors and the lights, if a clip moves them.
    File(Camera, Option<(Vec<Object>, Vec<Light>)>),
    Game(Box<Snapshot>, Vec<Event>),
}

/// The render thread's half.
pub enum Stager {
    File(Box<Scene>),
    Stage(Box<Stage>),
}

impl Mover {
    /// The eye turns round its target, and a clip plays; a player ambles sideways and turns.
    pub fn tick(&mut self) -> Tick {
        let angle = DEGREES_PER_FRAME.to_radians();
        match self {
            Self::File(scene, clip) => {
                let camera = &mut scene.camera;
                camera.eye = camera.target + Quat::from_rotation_y(angle) * (camera.eye - camera.target);
                let posed = clip.as_mut().map(|(animator, seconds)| {
                    *seconds = animator.clip().looped(f64::from(*seconds) + f64::from(TICKS_PER_SECOND).recip());
                    animator.pose(*seconds, &mut scene.actors, &mut scene.lights);
                    (scene.actors.clone(), scene.lights.clone())
                });
                Tick::File(scene.camera, posed)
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
                if let Tick::File(camera, posed) = tick {
                    scene.camera = camera;
                    posed.into_iter().for_each(|posed| (scene.actors, scene.lights) = posed);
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
