//! What a command draws: a model, a scene file or a shot.

use std::{path::Path, sync::Arc};

use anyhow::{Context, Result, anyhow};
use glam::UVec2;

use super::{args::SourceArgs, model_args::ModelArgs, progress::while_reading, showcase::showcase};
use crate::{
    editor::Performer,
    formats::{Document, Kind},
    game::{Shot, ShotPlayer},
    scene::Scene,
    world::World,
};

pub enum Source {
    /// With the clips that its actors are posed by.
    File(Box<Scene>, Vec<Performer>),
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
        let seconds = staging.time.unwrap_or(0.0);
        let performer = animator.map(|animator| Performer { animator, first_actor: 0, first_light: 0, seconds });
        Ok(Self::File(scene.into(), performer.into_iter().collect()))
    }

    /// The same, but each model in a scene file plays its first clip.
    pub fn load_playing(args: &SourceArgs, model: &ModelArgs, size: UVec2) -> Result<Self> {
        let is_scene = |path: &&Path| matches!(Kind::of(path), Ok(Kind::Scene));
        let Some(path) = args.file.as_deref().filter(is_scene) else { return Self::load(args, model, size) };
        while_reading(|library| {
            // A document takes more memory than its scene, so it is read only if it is needed.
            let scene = library.scene(path)?;
            if library.files.models().all(|file| file.model.clips.is_empty()) {
                return Ok(Self::File(scene.into(), Vec::new()));
            }
            drop(scene);
            let document = Document::read(&library.files, path)?;
            let built = library.build(&document)?;
            let (scene, performers) = Performer::cast(&document, built);
            Ok(Self::File(scene.into(), performers))
        })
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
