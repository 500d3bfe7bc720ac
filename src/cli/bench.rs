//! `skerry bench`: times the same frames that play draws, offscreen.

use std::{
    fmt,
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use serde::Serialize;

use super::{
    args::{BenchArgs, Quality},
    print, save_json,
    source::Source,
    with_renderer,
};
use crate::{graph::Name, render::Renderer};

#[derive(Serialize)]
struct Results {
    device: String,
    size: [u32; 2],
    quality: Quality,
    frames: u32,
    frame_ms: Spread,
    cpu_ms: Spread,
    passes: Vec<PassResult>,
    draw_calls: u32,
    /// Plans compiled and pipelines created during the timed frames; both should be zero.
    graph_compiles: u32,
    pipelines_created: usize,
    unsorted_fragments: u64,
    gpu_memory_mb: f64,
    peak_rss_mb: Option<f64>,
    startup_ms: f64,
}

#[derive(Serialize)]
struct PassResult {
    name: Name,
    /// The median.
    gpu_ms: f64,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Spread {
    pub median: f64,
    pub p95: f64,
}

#[derive(Default)]
struct Samples {
    /// When each frame was seen to have finished.
    finishes: Vec<Instant>,
    cpu: Vec<Duration>,
    passes: Vec<(Name, Vec<Duration>)>,
    draw_calls: u32,
    graph_compiles: u32,
    pipelines_created: usize,
}

pub fn run(args: &BenchArgs, started: Instant) -> Result<()> {
    let size = args.draw.size();
    let mut source = Source::load(&args.source, size)?;
    let results = with_renderer(&args.draw, |device, renderer| {
        renderer.render_next(source.scene(), size)?;
        let startup = started.elapsed();
        renderer.warm_up(source.scene(), size)?;
        let unsorted_before = renderer.unsorted_fragments();
        let samples = Samples::take(renderer, &mut source, args)?;
        let pass = |(name, times): (Name, Vec<Duration>)| PassResult { name, gpu_ms: Spread::of(times).median };
        Ok(Results {
            device: device.adapter().name.clone(),
            size: size.into(),
            quality: args.draw.quality.unwrap_or(Quality::Medium),
            frames: args.frames,
            frame_ms: Spread::of(samples.finishes.windows(2).map(|pair| pair[1] - pair[0]).collect()),
            cpu_ms: Spread::of(samples.cpu),
            passes: samples.passes.into_iter().map(pass).collect(),
            draw_calls: samples.draw_calls,
            graph_compiles: samples.graph_compiles,
            pipelines_created: samples.pipelines_created,
            unsorted_fragments: renderer.unsorted_fragments() - unsorted_before,
            gpu_memory_mb: device.memory_bytes() as f64 / f64::from(1 << 20),
            peak_rss_mb: peak_rss_mb(),
            startup_ms: milliseconds(startup),
        })
    });
    let results = results.with_context(|| format!("cannot time {}", args.source))?;
    print(&results)?;
    args.json.as_ref().map_or(Ok(()), |path| save_json(path, &results))
}

impl Samples {
    /// Keeps the device fed until one frame more than asked for has finished: the first only starts the clock.
    fn take(renderer: &mut Renderer, source: &mut Source, args: &BenchArgs) -> Result<Self> {
        let mut samples = Self::default();
        loop {
            for frame in renderer.make_room()? {
                samples.finishes.push(Instant::now());
                frame.timings.into_iter().for_each(|(name, time)| samples.add_pass(name, time));
            }
            if samples.finishes.len() > args.frames as usize {
                renderer.finish()?;
                return Ok(samples);
            }
            let start = Instant::now();
            let submission = renderer.draw_offscreen(source.scene(), args.draw.size())?;
            source.advance();
            samples.cpu.push(start.elapsed());
            samples.draw_calls = samples.draw_calls.max(submission.draw_calls);
            samples.graph_compiles += u32::from(submission.compiled);
            samples.pipelines_created += submission.new_pipelines;
        }
    }

    fn add_pass(&mut self, name: Name, time: Duration) {
        match self.passes.iter_mut().find(|pass| pass.0 == name) {
            Some((_, times)) => times.push(time),
            None => self.passes.push((name, vec![time])),
        }
    }
}

impl Spread {
    /// There must be at least one time.
    pub fn of(mut times: Vec<Duration>) -> Self {
        times.sort();
        let count = times.len();
        let (median, p95) = ((times[(count - 1) / 2] + times[count / 2]) / 2, times[(count * 95).div_ceil(100) - 1]);
        Self { median: milliseconds(median), p95: milliseconds(p95) }
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_nanos() as f64 / 1e6
}

/// Known on Linux only.
fn peak_rss_mb() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? / 1024.0)
}

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { device, size: [width, height], frames, frame_ms, cpu_ms, .. } = self;
        writeln!(f, "{device}, {width}x{height}, {frames} frames\n")?;
        writeln!(f, "{:<26}{:>10}{:>8}", "pass", "GPU ms", "share")?;
        let total: f64 = self.passes.iter().map(|pass| pass.gpu_ms).sum();
        for PassResult { name, gpu_ms } in &self.passes {
            writeln!(f, "{name:<26}{gpu_ms:>10.3}{:>7.1}%", 100.0 * gpu_ms / total.max(f64::MIN_POSITIVE))?;
        }
        writeln!(f, "{:<26}{total:>10.3}\n", "all passes")?;
        writeln!(f, "frame          {:.2} ms median, {:.2} ms p95", frame_ms.median, frame_ms.p95)?;
        writeln!(f, "render thread  {:.2} ms median, {} draw calls", cpu_ms.median, self.draw_calls)?;
        let resident = self.peak_rss_mb.map(|peak| format!(", {peak:.0} MiB peak resident")).unwrap_or_default();
        writeln!(f, "memory         {:.0} MiB on the device{resident}", self.gpu_memory_mb)?;
        writeln!(f, "first picture  {:.0} ms", self.startup_ms)
    }
}

#[test]
fn the_median_and_the_95th_percentile_follow_their_definitions() {
    let spread = |count| Spread::of((1..=count).rev().map(Duration::from_millis).collect());
    assert_eq!(spread(40), Spread { median: 20.5, p95: 38.0 });
    assert_eq!(spread(1), Spread { median: 1.0, p95: 1.0 });
}
