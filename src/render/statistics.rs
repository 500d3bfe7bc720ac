//! What the latest frames took.

use std::time::Duration;

use glam::UVec2;

use super::{frame::Frame, translucency::oit::Oit};
use crate::{
    gpu::Device,
    graph::{FinishedFrame, Name, PassCounts, Submission},
};

/// What the latest frames took. Timings and OIT counts come back from the device, so they lag by the frames in flight.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The size that the scene was drawn at.
    pub size: UVec2,
    /// Draw calls, over all passes.
    pub draw_calls: u32,
    /// The frame's time on the device. Zero if the device has no timestamps.
    pub device_time: Duration,
    /// Each pass that ran, with its time on the device, as in [`FinishedFrame::timings`].
    #[doc(alias("timestamp", "profiling"))]
    pub pass_times: Vec<(Name, Duration)>,
    /// Each pass that ran, with its triangles and fragments, once
    /// [`Renderer::set_queries`](super::Renderer::set_queries) has asked for them.
    pub pass_counts: Vec<(Name, PassCounts)>,
    /// The memory taken from the driver.
    pub memory_bytes: u64,
    /// The bytes that the transients ask for, and those that they take once aliased.
    pub transient_bytes: [u64; 2],
    /// The nodes that OIT has asked for, and those that its pool has.
    pub oit_nodes: [u32; 2],
    /// Translucent fragments that have been blended unsorted for want of nodes, over all frames.
    pub unsorted_fragments: u64,
    /// Describes the resource that [`WindowFrame::with_inspector`](super::WindowFrame::with_inspector) shows.
    pub inspected: Option<String>,
}

impl Statistics {
    pub(super) fn note_submitted(&mut self, submission: &Submission, frame: &Frame, device: &Device) {
        self.size = frame.size();
        self.draw_calls = submission.draw_calls;
        self.transient_bytes = submission.transient_bytes;
        self.memory_bytes = device.memory_bytes();
        self.inspected.clone_from(&frame.inspector.caption);
    }

    pub(super) fn note_finished(&mut self, frame: &FinishedFrame, oit: &Oit) {
        self.device_time = frame.device_time;
        self.pass_times.clone_from(&frame.timings);
        self.pass_counts.clone_from(&frame.counts);
        self.oit_nodes = oit.pool_use();
        self.unsorted_fragments = oit.unsorted_fragments();
    }
}
