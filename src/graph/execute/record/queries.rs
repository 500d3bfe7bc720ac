//! Writes a frame's timestamps and pipeline statistics.

use std::ops::RangeFrom;

use ash::vk;

use super::Recorder;
use crate::graph::shape::PassKind;

impl Recorder<'_> {
    pub(super) fn frame_timestamp(&self, query: u32) {
        if !self.times_passes {
            self.timestamp(query);
        }
    }

    pub(super) fn pass_timestamp(&self, query: u32) {
        if self.times_passes {
            self.timestamp(query);
        }
    }

    /// Taken when all earlier work is done, so that the passes' times add up to the frame's.
    fn timestamp(&self, query: u32) {
        let (Some(pool), stage) = (self.recording.timestamps, vk::PipelineStageFlags2::ALL_COMMANDS) else { return };
        // SAFETY: the slot has reset two queries for each interval.
        unsafe { self.device.raw.cmd_write_timestamp2(self.recording.commands, stage, pool, query) }
    }

    /// Takes the next of `queries`, if this kind of pass is counted.
    pub(super) fn begin_counting(&self, kind: PassKind, queries: &mut RangeFrom<u32>) -> Option<(vk::QueryPool, u32)> {
        let (pool, query) = (self.recording.statistics.filter(|_| kind == PassKind::Graphics)?, queries.next()?);
        // SAFETY: the slot has reset a query for each graphics pass.
        unsafe { self.device.raw.cmd_begin_query(self.recording.commands, pool, query, Default::default()) };
        Some((pool, query))
    }

    pub(super) fn end_counting(&self, begun: Option<(vk::QueryPool, u32)>) {
        if let Some((pool, query)) = begun {
            // SAFETY: it was begun outside rendering, as this is.
            unsafe { self.device.raw.cmd_end_query(self.recording.commands, pool, query) }
        }
    }
}
