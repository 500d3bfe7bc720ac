//! `skerry bench`: times the same frames that play draws, offscreen.

mod motion;
mod results;
mod run;
mod spread;
mod tables;
mod trace;

use std::{fs, path::Path, sync::Arc, time::Instant};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
pub use spread::Spread;

use self::{
    results::Results,
    tables::{Details, Summary},
};
use super::{args::BenchArgs, print, progress, save_json, source::Source, with_renderer};
use crate::{formats, game::Shot, graph::Queries, world::World};

/// Counting may slow a pass, so it has frames of its own, after those that are timed.
const COUNTED_FRAMES: usize = 3;

pub fn run(args: &BenchArgs, started: Instant) -> Result<()> {
    let baseline =
        args.baseline.as_deref().map(|path| load(path).with_context(|| path.display().to_string())).transpose()?;
    if args.all {
        return run_all(args, baseline.as_deref().unwrap_or_default());
    }
    let name = args.source.name();
    let (results, frames) =
        measure(Source::load_playing(&args.source, &args.model, args.draw.size())?, &name, args, started)
            .with_context(|| format!("cannot time {}", args.source))?;
    // Written first, so that a baseline that does not fit costs no measurement.
    args.json.as_ref().map_or(Ok(()), |path| save_json(path, &results))?;
    args.trace.as_ref().map_or(Ok(()), |path| save_json(path, &trace::events(&frames)))?;
    let before = baseline.as_ref().and_then(|all| all.iter().find(|it| all.len() == 1 || it.source == name));
    before.into_iter().for_each(|before| results.warn_of_differences(before));
    print(Details(&results, before))?;
    ensure!(baseline.is_none() || before.is_some(), "the baseline has no results for {}", args.source);
    Ok(())
}

fn run_all(args: &BenchArgs, baseline: &[Results]) -> Result<()> {
    let (world, mut all) = (Arc::new(World::new()?), Vec::new());
    for shot in Shot::ALL {
        let (started, source) = (Instant::now(), Source::of_shot(world.clone(), shot)?);
        let measured = measure(source, shot.name, args, started);
        all.push(measured.with_context(|| format!("cannot time the shot `{}`", shot.name))?.0);
    }
    baseline
        .first()
        .into_iter()
        .for_each(|before| Results { source: before.source.clone(), ..all[0].clone() }.warn_of_differences(before));
    args.json.as_ref().map_or(Ok(()), |path| save_json(path, &all))?;
    print(Summary(&all, baseline))
}

fn measure(source: Source, name: &str, args: &BenchArgs, started: Instant) -> Result<(Results, Vec<run::Frame>)> {
    let (size, bar) = (args.draw.size(), progress::bar(u64::from(args.frames) + 1).with_message(name.to_owned()));
    with_renderer(&args.draw, |device, renderer| {
        bar.tick();
        renderer.set_render_scale(args.scale);
        renderer.render_next(source.scene(), size)?;
        let startup = started.elapsed();
        renderer.settle(source.scene(), size)?;
        let before = (renderer.statistics().unsorted_fragments, device.allocation_count());
        renderer.set_queries(Queries::PassTimes);
        let mut moving = motion::split(source);
        let frames = run::time(renderer, &mut moving, size, args.frames as usize + 1, || bar.inc(1))?;
        let transients = renderer.report().map_or([0; 2], |report| report.transient_bytes());
        let mut results = Results {
            source: name.into(),
            device: device.adapter().name.clone(),
            driver: device.adapter().driver.clone(),
            size: size.into(),
            scale: Some(args.scale).filter(|scale| *scale != 1.0),
            quality: format!("{:?}", args.draw.renderer_options().quality).to_lowercase(),
            unsorted_fragments: renderer.statistics().unsorted_fragments - before.0,
            allocations: device.allocation_count() - before.1,
            aliasing_saves: 1.0 - transients[1] as f64 / transients[0].max(1) as f64,
            gpu_memory_mb: device.memory_bytes() as f64 / f64::from(1 << 20),
            peak_rss_mb: peak_rss_mb(),
            startup_ms: spread::milliseconds(startup),
            ..Results::of(&frames)
        };
        if device.adapter().has_pipeline_statistics {
            renderer.set_queries(Queries::PassCounts);
            results.add_counts(&run::time(
                renderer,
                &mut moving,
                size,
                COUNTED_FRAMES.min(args.frames as usize),
                || (),
            )?);
        }
        Ok((results, frames))
    })
}

/// What `--json` wrote, with or without `--all`.
fn load(path: &Path) -> Result<Vec<Results>> {
    let text = formats::decode_text(fs::read(path).context("cannot be read")?).context("is not a text file")?;
    let value: serde_json::Value = serde_json::from_str(&text).context("is not JSON")?;
    let all = if value.is_array() { Vec::deserialize(value) } else { Results::deserialize(value).map(|one| vec![one]) };
    let all = all.context("is not from `skerry bench --json`")?;
    ensure!(
        all.iter().all(|results| results.frame_ms.median > 0.0),
        "has no frame time; is it from `skerry bench --json`?"
    );
    Ok(all)
}

/// Known on Linux only.
fn peak_rss_mb() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? / 1024.0)
}
