//! Keeps a source moving while it is timed, in two halves as in play.

use glam::{Quat, Vec2};

use crate::{
    cli::source::Source,
    editor::Performer,
    game::{Event, Game, Input, Snapshot, Stage, TICKS_PER_SECOND},
    scene::{Camera, Light, Object, Scene},
};

/// How far the view turns in each frame.
const DEGREES_PER_FRAME: f32 = 0.2;

pub fn split(source: Source) -> (Mover, Stager) {
    match source {
        Source::File(scene, clips) => (Mover::File(scene.clone(), clips), Stager::File(scene)),
        Source::Shot(player) => (Mover::Game(player.game.into()), Stager::Stage(player.stage.into())),
    }
}

/// The simulation thread's half.
pub enum Mover {
    File(Box<Scene>, Vec<Performer>),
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
    /// The eye turns round its target, and clips play; a player ambles sideways and turns.
    pub fn tick(&mut self) -> Tick {
        let angle = DEGREES_PER_FRAME.to_radians();
        match self {
            Self::File(scene, clips) => {
                let camera = &mut scene.camera;
                camera.eye = camera.target + Quat::from_rotation_y(angle) * (camera.eye - camera.target);
                clips.iter_mut().for_each(|clip| clip.advance(f64::from(TICKS_PER_SECOND).recip(), scene));
                let posed = (!clips.is_empty()).then(|| (scene.actors.clone(), scene.lights.clone()));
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

#[test]
fn each_model_in_a_scene_file_moves_a_sixtieth_of_a_second_a_frame() {
    use glam::{Affine3A, UVec2, Vec3};

    use crate::{
        cli::args::{Cli, Command},
        formats::{model_of, save_glb},
        scene::{Channel, Clip, Material, Shape},
    };

    let cube = Object::new(Shape::Cube.mesh().into(), Material::default(), Affine3A::IDENTITY);
    let (mut model, mut rise) = (model_of(&Scene::default().with_scenery([cube])), Channel::default());
    rise.node = model.nodes.len() - 1;
    (rise.times, rise.values) = ([0.0, 1.0].into(), [0.0, 0.0, 0.0, 0.0, 60.0, 0.0].into());
    model.nodes[rise.node].matrix = None;
    model.clips.push(Clip::default());
    model.clips[0].channels = vec![rise];
    let folder = tempfile::tempdir().unwrap();
    save_glb(&model, folder.path().join("m.glb")).unwrap();
    let (path, objects) =
        (folder.path().join("s.toml"), "{ mesh = 'm.glb' }, {}, { mesh = 'm.glb', position = [9, 0, 0] }, {}");
    std::fs::write(&path, format!("version = 1\nobject = [{objects}]")).unwrap();

    let cli = <Cli as clap::Parser>::parse_from(["skerry", "bench", path.to_str().unwrap()]);
    let Some(Command::Bench(args)) = cli.command else { unreachable!() };
    let (mut mover, mut stager) = split(Source::load_playing(&args.source, &args.model, UVec2::ONE).unwrap());
    for height in [1.0, 2.0, 3.0] {
        let scene = stager.show(mover.tick());
        assert_eq!((scene.scenery.len(), scene.actors.len()), (2, 2));
        for (actor, x) in scene.actors.iter().zip([0.0, 9.0]) {
            assert!(Vec3::from(actor.transform.translation).abs_diff_eq(Vec3::new(x, height, 0.0), 1e-4));
        }
    }
}
