//! What a command draws: a model, a scene file or a shot.

use std::{path::Path, sync::Arc};

use anyhow::{Context, Result, anyhow};
use glam::{Affine3A, Quat, UVec2, Vec2, Vec3};

use super::{args::SourceArgs, progress::while_reading};
use crate::{
    formats::Kind,
    game::{Event, Game, Input, Shot, ShotPlayer, Snapshot, Stage},
    scene::{Bounds, Camera, Environment, Fog, Material, Object, Scene, Shape, Sun},
    world::World,
};

/// How far the view turns in each frame of a benchmark.
const DEGREES_PER_FRAME: f32 = 0.2;

pub enum Source {
    File(Box<Scene>),
    Shot(Box<ShotPlayer>),
}

impl Source {
    pub fn load(args: &SourceArgs, size: UVec2) -> Result<Self> {
        if let Some(shot) = args.shot {
            return Self::of_shot(Arc::new(World::new()?), shot);
        }
        let path = args.file.as_deref().context("there is nothing to draw")?;
        let scene = match Kind::of(path).map_err(|error| anyhow!("{error}; name a shot with --shot"))? {
            Kind::Model => showcase(path, size)?,
            Kind::Scene => while_reading(|library| library.scene(path))?,
        };
        Ok(Self::File(scene.into()))
    }

    pub fn of_shot(world: Arc<World>, shot: &Shot) -> Result<Self> {
        Ok(Self::Shot(
            ShotPlayer::new(world, shot)
                .with_context(|| format!("the way to the shot `{}` is blocked", shot.name))?
                .into(),
        ))
    }

    pub fn scene(&self) -> &Scene {
        match self {
            Self::File(scene) => scene,
            Self::Shot(player) => player.scene(),
        }
    }

    /// One half for each thread of a benchmark.
    pub fn into_halves(self) -> (Mover, Shower) {
        match self {
            Self::File(scene) => (Mover::Eye(scene.camera), Shower::File(scene)),
            Self::Shot(player) => (Mover::Game(player.game.into()), Shower::Stage(player.stage.into())),
        }
    }
}

pub enum Mover {
    Eye(Camera),
    Game(Box<Game>),
}

pub enum Tick {
    Eye(Camera),
    Game(Box<Snapshot>, Vec<Event>),
}

pub enum Shower {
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

impl Shower {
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

/// A model on a floor under the sky, scaled to a radius of one metre, so that any size is lit alike.
fn showcase(path: &Path, size: UVec2) -> Result<Scene> {
    let parts = &while_reading(|library| library.files.model(path))?.parts;
    let points = || parts.iter().flat_map(|part| &part.mesh.vertices).map(|vertex| vertex.position);
    let bounds = Bounds::around(points()).filter(|bounds| bounds.radius().is_normal());
    let bounds =
        bounds.with_context(|| format!("{}: the model has no size, or is too large to draw", path.display()))?;
    let radius = points().fold(0.0, |most, point| point.distance(bounds.center()).max(most));
    let fit = Affine3A::from_scale(Vec3::splat(radius.recip())) * Affine3A::from_translation(-bounds.center());
    // Models are often open or inside out, and a viewer should show all that is there.
    let both_sides = |part: &Object| Object {
        material: Material { double_sided: true, ..part.material.clone() },
        ..Object::new(part.mesh.clone(), Material::default(), fit)
    };

    let floor_height = fit.transform_point3(bounds.min).y - 0.002;
    let floor = Object::new(
        Arc::new(Shape::Plane.mesh()),
        Material { color: Vec3::splat(0.22).extend(1.0), roughness: 0.9, ..Material::default() },
        Affine3A::from_scale_rotation_translation(Vec3::splat(2000.0), Quat::IDENTITY, Vec3::Y * floor_height),
    );
    let fov = 35.0_f32;
    let narrowest = ((fov.to_radians() / 2.0).tan() * (size.x as f32 / size.y as f32).min(1.0)).atan();
    let eye = Vec3::new(0.55, 0.42, 1.0).normalize() * 1.05 / narrowest.sin();
    let mut scene = Scene {
        camera: Camera { eye, target: Vec3::ZERO, fov, ev100: 13.4, ..Camera::default() },
        environment: Environment {
            fog: Some(Fog { density: 0.015, level: 0.0, height: 4.0 }),
            ..Environment::default()
        },
        sun: Some(Sun { direction: Vec3::new(0.6, -1.0, -0.7), color: Vec3::new(1.0, 0.95, 0.87), ..Sun::default() }),
        scenery: parts.iter().map(both_sides).chain([floor]).collect(),
        ..Scene::default()
    };
    (scene.overrides.shadow_cascades, scene.overrides.shadow_distance) = (Some(1), Some(eye.length() + 3.0));
    Ok(scene)
}
