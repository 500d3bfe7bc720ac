//! Pictures of a headless game, as its player would have seen it.

use std::{path::Path, sync::Arc};

use anyhow::Result;

use super::{args::DrawArgs, with_renderer};
use crate::{
    app::Session,
    formats,
    game::{Input, Stage, TICKS_PER_SECOND},
    world::World,
};

const SECONDS_APART: u64 = 7;
/// The frames up to a still are drawn too, a tick apart, so that temporal effects are as they are in motion.
const FRAMES: u64 = 6;

/// Plays on until `session` ends or has run `most_ticks`.
pub fn save(session: &mut Session, world: Arc<World>, most_ticks: u64, folder: &Path, args: &DrawArgs) -> Result<()> {
    let (mut stage, period) = (Stage::new(world), SECONDS_APART * u64::from(TICKS_PER_SECOND));
    with_renderer(args, |_, renderer| {
        while !session.is_over() && session.game.ticks() < most_ticks {
            session.step(Input::default()).into_iter().for_each(|event| stage.note(event));
            let to_go = session.game.ticks().next_multiple_of(period) - session.game.ticks();
            if to_go < FRAMES {
                stage.show(&session.game.snapshot());
                let picture = renderer.render_next(stage.scene(), args.size())?;
                if to_go == 0 {
                    formats::save_png(&picture, folder.join(format!("{:04.0}.png", session.game.seconds())))?;
                }
            }
        }
        Ok(())
    })
}
