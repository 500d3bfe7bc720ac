//! Draws the timed frames, with the simulation on a thread of its own as in play.

use std::{
    ops::Range,
    sync::mpsc,
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use glam::UVec2;

use super::motion::{Mover, Stager};
use crate::{
    graph::{FinishedFrame, Submission},
    render::Renderer,
};

/// All that is known of one frame.
pub struct Frame {
    pub tick: Range<Instant>,
    pub wait: Range<Instant>,
    /// From taking the tick to having submitted the frame.
    pub work: Range<Instant>,
    /// When, in that, the scene had been set.
    pub staged: Instant,
    /// The processor time of `work`.
    pub cpu: Duration,
    pub submission: Submission,
    pub on_device: FinishedFrame,
    /// When it was seen to have finished.
    pub finished: Instant,
}

/// Keeps the device fed until `count` frames have finished. Their timestamps are read when their slots come round
/// again, so nothing stalls.
pub fn time(
    renderer: &mut Renderer,
    (simulation, stage): &mut (Mover, Stager),
    size: UVec2,
    count: usize,
    on_frame: impl Fn(),
) -> Result<Vec<Frame>> {
    let (sender, ticks) = mpsc::sync_channel(0);
    thread::scope(move |scope| {
        scope.spawn(move || {
            let mut next = || {
                let (start, tick) = (Instant::now(), simulation.tick());
                (tick, start..Instant::now())
            };
            while sender.send(next()).is_ok() {}
        });
        let (mut frames, mut done) = (Vec::<Frame>::new(), 0);
        loop {
            let (began, finished, now) = (Instant::now(), renderer.make_room()?, Instant::now());
            for on_device in finished {
                (frames[done].on_device, frames[done].finished, done) = (on_device, now, done + 1);
                on_frame();
            }
            if done >= count {
                renderer.finish()?;
                frames.truncate(count);
                return Ok(frames);
            }
            let (tick, ticked) = ticks.recv().context("the simulation ended")?;
            let (start, cpu_before) = (Instant::now(), thread_time());
            let (scene, staged) = (stage.show(tick), Instant::now());
            let submission = renderer.submit(scene, size)?;
            let (work, cpu) =
                (start..Instant::now(), thread_time().zip(cpu_before).map(|(after, before)| after - before));
            let (cpu, on_device) = (cpu.unwrap_or(work.end - start), FinishedFrame::default());
            frames.push(Frame {
                tick: ticked,
                wait: began..now,
                work,
                staged,
                cpu,
                submission,
                on_device,
                finished: now,
            });
        }
    })
}

/// Unlike the wall clock, this stands still while a software driver's threads have the cores.
#[cfg(target_os = "linux")]
fn thread_time() -> Option<Duration> {
    rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().ok()
}

#[cfg(not(target_os = "linux"))]
fn thread_time() -> Option<Duration> {
    None
}
