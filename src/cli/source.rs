//! What a command draws: a model, a scene file or a shot.

use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use glam::UVec2;

use super::{args::SourceArgs, model_args::ModelArgs, progress::while_reading, showcase::showcase};
use crate::{
    editor::Animator,
    formats::Kind,
    game::{Shot, ShotPlayer},
    scene::Scene,
    world::World,
};

pub enum Source {
    /// With the clip that its actors are posed by, and the time in it.
    File(Box<Scene>, Option<(Box<Animator>, f32)>),
    Shot(Box<ShotPlayer>),
}

impl Source {
    pub fn load(args: &SourceArgs, model: &ModelArgs, size: UVec2) -> Result<Self> {
        if let Some(shot) = args.shot {
            return Self::of_shot(Arc::new(World::new()?), shot);
        }
        let path = args.file.as_deref().context("there is nothing to draw")?;
        let staging = model.staging();
        let (scene, animator) = match Kind::of(path).map_err(|error| anyhow!("{error}; name a shot with --shot"))? {
            Kind::Model => showcase(path, &staging, size)?,
            _ => (while_reading(|library| library.scene(path))?, None),
        };
        Ok(Self::File(scene.into(), animator.map(|it| (it.into(), staging.time.unwrap_or(0.0)))))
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
            Self::File(scene, _) => scene,
            Self::Shot(player) => player.scene(),
        }
    }
}
