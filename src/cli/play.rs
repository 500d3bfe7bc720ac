//! `skerry play`, and its report.

use anyhow::Result;
use serde_json::json;

use super::{args::SessionArgs, check_validation, save_json};
use crate::app::{self, Outcome, PlayOptions, Played};

pub fn run(args: &SessionArgs) -> Result<()> {
    let Outcome { played: Played { game, log, footsteps }, presented, validation } = app::play(PlayOptions {
        device: args.draw.device_options(),
        renderer: args.draw.renderer_options(),
        size: args.draw.size,
        seed: args.seed,
        frames: args.frames,
        max_fps: args.max_fps,
        vsync: !args.no_vsync,
    })?;
    if let Some(path) = &args.report {
        let report = json!({
            // Nothing in the story can be won or lost yet.
            "outcome": "quit",
            "ticks": game.ticks(),
            "seconds": game.seconds(),
            "frames": presented.frames,
            "size": presented.size.to_array(),
            "state_hash": format!("{:016x}", game.state_hash()),
            "player_position": game.player_position().to_array(),
            "footprints": { "made": footsteps, "drawn": presented.footprints },
            "events": log.iter().map(|(tick, name)| json!({ "tick": tick, "name": name })).collect::<Vec<_>>(),
        });
        save_json(path, &report)?;
    }
    check_validation(&validation)
}
