//! What the device is asked to measure of a frame.

use crate::{
    gpu::QueryCounts,
    graph::{
        compile::Plan,
        shape::{PassKind, Shape},
    },
};

/// What the device measures of each frame. Every query costs a little, and on a tile-based GPU a timestamp keeps
/// passes from overlapping, so ask only for what is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("timestamp", "pipeline statistics", "profiling"))]
pub enum Queries {
    /// The time of the whole frame.
    FrameTime,
    /// That, and each pass's time.
    #[default]
    PassTimes,
    /// Those, and each pass's [`PassCounts`].
    PassCounts,
}

/// The work of one pass, from a pipeline-statistics query. Both are zero unless it draws.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PassCounts {
    /// Triangles, lines and points, after tessellation and before clipping and back-face culling.
    pub triangles: u64,
    /// Invocations of the fragment shader. Drivers differ in whether they count helper invocations, and fragments
    /// that fail an early depth test.
    pub fragments: u64,
}

impl Queries {
    pub(super) fn counts(self, shape: &Shape, plan: &Plan) -> QueryCounts {
        let draws = plan.steps.iter().filter(|step| shape.passes[step.pass].kind == PassKind::Graphics);
        QueryCounts {
            intervals: if self == Self::FrameTime { 1 } else { plan.steps.len() as u32 },
            statistics: if self == Self::PassCounts { draws.count() as u32 } else { 0 },
        }
    }
}
