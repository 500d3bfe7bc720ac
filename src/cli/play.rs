//! `skerry play`, and its report.

use std::{sync::Arc, time::Instant};

use anyhow::Result;
use serde_json::json;

use super::{
    args::{self, SessionArgs},
    bench::Spread,
    check_validation, print, save_json,
    stills::Stills,
    with_renderer,
};
use crate::{
    app::{self, Driver, Outcome, Presented, Replay, Session, WindowOptions},
    game::{Autopilot, Event, Game, Input, Mode, Progress, TICKS_PER_SECOND},
    world::World,
};

/// With nobody playing, or an autopilot that is stuck, a headless run ends after an hour of game time.
const MAX_HEADLESS_TICKS: u64 = 3600 * TICKS_PER_SECOND as u64;

/// With no mode it opens the title menu.
pub fn run(args: &SessionArgs, asked: Option<args::Mode>) -> Result<()> {
    let replay = args.replay.as_deref().map(Replay::load).transpose()?;
    let asked = asked.map(Mode::from);
    let (mode, shows_title) =
        (replay.as_ref().map(|replay| replay.mode).or(asked).unwrap_or_default(), asked.is_none());
    if let Some(path) = args.replay.as_ref().filter(|_| asked.is_some_and(|asked| asked != mode)) {
        anyhow::bail!("{}: it is a recording of the mode {}", path.display(), json!(mode));
    }
    let notice = replay.as_ref().and_then(Replay::notice);
    notice.into_iter().for_each(|notice| tracing::warn!("{notice}"));
    let (progress, driver) = match &replay {
        Some(replay) => (Some(replay.start.clone()), Driver::replaying(replay)),
        // Only a game that a person plays, with no seed asked for, is the saved one.
        None => (
            args.seed.or((args.autopilot || args.headless).then_some(0)).map(Progress::fresh),
            if args.autopilot { Driver::Autopilot(Autopilot::default()) } else { Driver::Player },
        ),
    };
    let (mut outcome, tick_ms) = if args.headless {
        let world = Arc::new(World::new()?);
        let mut session = Session::new(world.clone(), mode, progress.unwrap_or_default(), driver);
        let most_ticks = if replay.is_some() { u64::MAX } else { MAX_HEADLESS_TICKS };
        let tick_ms = match &args.stills {
            Some(folder) => with_renderer(&args.draw, |_, renderer| {
                let mut stills = Stills::new(world, renderer, args.draw.size(), folder);
                run_headless(&mut session, most_ticks, |game, events| stills.watch(game, events))
            })?,
            None => run_headless(&mut session, most_ticks, |_, _| Ok(()))?,
        };
        (Outcome { session, presented: Ok(Presented::default()), validation: Default::default() }, tick_ms)
    } else {
        let options = WindowOptions {
            display: args.draw.display_options(),
            frames: args.frames,
            max_fps: args.max_fps,
            forbids_vsync: args.no_vsync,
            mode,
            notice,
            failing_step: args.draw.faults.as_ref().and_then(|faults| faults.failing_step),
            shows_title: shows_title && matches!(driver, Driver::Player),
        };
        (app::play(progress, driver, options)?, None)
    };

    if outcome.session.is_over() && replay.is_some_and(|replay| replay.has_diverged(&outcome.session.state_hash())) {
        tracing::warn!("the replay did not end as it was recorded; it may come from another version or platform");
    }
    let Outcome { session, presented, validation } = outcome;
    // Whatever else has failed, the recording is written.
    let recorded = args.record.as_ref().map_or(Ok(()), |path| session.replay().save(path));
    let presented = presented?;
    if let Some(path) = &args.report {
        save_json(path, &report(&session, &presented, tick_ms))?;
    }
    recorded?;
    if let Some(Spread { median, p95, .. }) = tick_ms {
        let (verdict, seconds, hash) = (verdict(&session.game), session.game.seconds(), session.state_hash());
        print(format!(
            "{verdict} after {seconds:.1} s, state {hash}; a tick took {median:.4} ms median, {p95:.4} ms p95\n"
        ))?;
    }
    check_validation(&validation)
}

fn verdict(game: &Game) -> &'static str {
    if game.is_won() {
        "won"
    } else if game.is_lost() {
        "lost"
    } else {
        "quit"
    }
}

fn report(session: &Session, presented: &Presented, tick_ms: Option<Spread>) -> serde_json::Value {
    let game = &session.game;
    json!({
        "outcome": verdict(game),
        "score": game.score(),
        "ticks": game.ticks(),
        "seconds": game.seconds(),
        "frames": presented.frames,
        "size": presented.size,
        "late_pipelines": presented.late_pipelines,
        "tick_ms": tick_ms,
        "state_hash": session.state_hash(),
        "player_position": game.player_position(),
        "footprints": { "made": session.footprints, "drawn": presented.footprints },
        "events": session.log.iter().map(|(tick, name)| json!({ "tick": tick, "name": name })).collect::<Vec<_>>(),
    })
}

/// Also times each tick, with the snapshot that a window would be given.
fn run_headless(
    session: &mut Session,
    most_ticks: u64,
    mut watch: impl FnMut(&Game, Vec<Event>) -> Result<()>,
) -> Result<Option<Spread>> {
    let mut times = Vec::new();
    while !session.is_over() && session.game.ticks() < most_ticks {
        let start = Instant::now();
        let events = session.step(Input::default());
        std::hint::black_box(session.game.snapshot());
        times.extend((session.game.ticks() <= MAX_HEADLESS_TICKS).then(|| start.elapsed()));
        watch(&session.game, events)?;
    }
    Ok((!times.is_empty()).then(|| Spread::of(times)))
}
