//! Pictures of a headless game, as its player would have seen it.

use std::{path::Path, sync::Arc};

use anyhow::Result;
use glam::UVec2;

use crate::{
    formats,
    game::{Event, Game, Stage, TICKS_PER_SECOND},
    render::Renderer,
    world::World,
};

const SECONDS_APART: u64 = 7;
/// The frames up to a still are drawn too, a tick apart, so that temporal effects are as they are in motion.
const FRAMES: u64 = 6;

pub struct Stills<'a> {
    stage: Stage,
    renderer: &'a mut Renderer,
    size: UVec2,
    folder: &'a Path,
}

impl<'a> Stills<'a> {
    pub fn new(world: Arc<World>, renderer: &'a mut Renderer, size: UVec2, folder: &'a Path) -> Self {
        Self { stage: Stage::new(world), renderer, size, folder }
    }

    /// To be called after every tick.
    pub fn watch(&mut self, game: &Game, events: Vec<Event>) -> Result<()> {
        events.into_iter().for_each(|event| self.stage.note(event));
        let to_go = game.ticks().next_multiple_of(SECONDS_APART * u64::from(TICKS_PER_SECOND)) - game.ticks();
        if to_go < FRAMES {
            self.stage.show(&game.snapshot());
            let picture = self.renderer.render_next(self.stage.scene(), self.size)?;
            if to_go == 0 {
                formats::save_png(&picture, self.folder.join(format!("{:04.0}.png", game.seconds())))?;
            }
        }
        Ok(())
    }
}
