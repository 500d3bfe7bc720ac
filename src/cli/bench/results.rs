//! What a benchmark found. The field names are its JSON report.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Spread, run::Frame};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Results {
    pub source: String,
    pub device: String,
    pub driver: String,
    pub size: [u32; 2],
    pub quality: String,
    /// The render scale, unless it is 1.
    pub scale: Option<f32>,
    pub frames: usize,
    pub frame_ms: Spread,
    pub cpu_ms: Spread,
    pub passes: Vec<Pass>,
    pub draw_calls: u32,
    /// These three count during the timed frames, and should be zero.
    pub graph_compiles: usize,
    pub pipelines_created: usize,
    pub allocations: u64,
    pub unsorted_fragments: u64,
    pub aliasing_saves: f64,
    pub gpu_memory_mb: f64,
    pub peak_rss_mb: Option<f64>,
    pub startup_ms: f64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Pass {
    pub name: String,
    /// The median.
    pub gpu_ms: f64,
    pub gpu_p95_ms: f64,
    pub gpu_noise_ms: f64,
    /// None if the device cannot count, or the pass did not run in the frames that were counted.
    pub triangles: Option<u64>,
    pub fragments: Option<u64>,
}

impl Pass {
    pub fn spread(&self) -> Spread {
        Spread { median: self.gpu_ms, p95: self.gpu_p95_ms, noise: self.gpu_noise_ms }
    }
}

impl Results {
    /// The first frame only starts the clock.
    pub fn of(frames: &[Frame]) -> Self {
        let (timed, mut passes) = (&frames[1..], Vec::<(&str, Vec<Duration>)>::new());
        for (name, time) in timed.iter().flat_map(|frame| &frame.on_device.timings) {
            match passes.iter_mut().find(|pass| pass.0 == name) {
                Some((_, times)) => times.push(*time),
                None => passes.push((name, vec![*time])),
            }
        }
        let pass = |(name, times): (&str, _)| {
            let Spread { median, p95, noise } = Spread::of(times);
            Pass { name: name.into(), gpu_ms: median, gpu_p95_ms: p95, gpu_noise_ms: noise, ..Pass::default() }
        };
        Self {
            frames: timed.len(),
            frame_ms: Spread::of(frames.windows(2).map(|pair| pair[1].finished - pair[0].finished).collect()),
            cpu_ms: Spread::of(timed.iter().map(|frame| frame.cpu).collect()),
            passes: passes.into_iter().map(pass).collect(),
            draw_calls: timed.iter().map(|frame| frame.submission.draw_calls).max().unwrap_or_default(),
            graph_compiles: timed.iter().filter(|frame| frame.submission.compiled).count(),
            pipelines_created: timed.iter().map(|frame| frame.submission.new_pipelines).sum(),
            ..Self::default()
        }
    }

    /// Gives each pass its median counts in these frames.
    pub fn add_counts(&mut self, frames: &[Frame]) {
        for pass in &mut self.passes {
            let counts = frames.iter().flat_map(|frame| &frame.on_device.counts).filter(|it| it.0 == pass.name);
            let (triangles, fragments) = counts.map(|(_, it)| (it.triangles, it.fragments)).unzip();
            [pass.triangles, pass.fragments] = [triangles, fragments].map(|mut counts: Vec<_>| {
                counts.sort_unstable();
                counts.get(counts.len() / 2).copied()
            });
        }
    }

    /// The triangles and the fragments of all passes.
    pub fn total_counts(&self) -> [Option<u64>; 2] {
        let sum = |of: fn(&Pass) -> Option<u64>| self.passes.iter().filter_map(of).reduce(u64::saturating_add);
        [sum(|pass| pass.triangles), sum(|pass| pass.fragments)]
    }

    pub fn warn_of_differences(&self, baseline: &Self) {
        let conditions = |it: &Self| {
            let scale = it.scale.map(|scale| format!(" at a scale of {scale}")).unwrap_or_default();
            [it.source.clone(), it.device.clone(), format!("{}x{}{scale}", it.size[0], it.size[1]), it.quality.clone()]
        };
        for (now, then) in conditions(self).into_iter().zip(conditions(baseline)).filter(|it| it.0 != it.1) {
            tracing::warn!("the baseline was taken with {then:?}, not {now:?}");
        }
    }
}
