//! One frame's timestamp and pipeline-statistics queries.

use std::{sync::Arc, time::Duration};

use ash::vk;

use super::{Context, Device, Result, owned::Owned};

/// Unlike the primitives that are assembled, those that reach clipping include what tessellation makes.
const COUNTERS: vk::QueryPipelineStatisticFlags = vk::QueryPipelineStatisticFlags::from_raw(
    vk::QueryPipelineStatisticFlags::CLIPPING_INVOCATIONS.as_raw()
        | vk::QueryPipelineStatisticFlags::FRAGMENT_SHADER_INVOCATIONS.as_raw(),
);

/// How many of each kind a frame writes. It must write them all.
#[derive(Clone, Copy, Default)]
pub(crate) struct QueryCounts {
    /// Each is a pair of timestamps.
    pub intervals: u32,
    pub statistics: u32,
}

pub(crate) struct QueryPools {
    device: Arc<Device>,
    name: String,
    timestamps: Pool,
    statistics: Pool,
}

#[derive(Default)]
struct Pool {
    owned: Option<Owned<vk::QueryPool>>,
    capacity: u32,
    used: u32,
}

impl QueryPools {
    pub(super) fn new(device: &Arc<Device>, name: &str) -> Self {
        Self { device: device.clone(), name: name.into(), timestamps: Pool::default(), statistics: Pool::default() }
    }

    /// Returns the pools of timestamps and of statistics, each only if it is wanted and the device has its kind.
    ///
    /// # Safety
    /// `commands` is being recorded, and the last frame that used these pools has finished.
    pub(super) unsafe fn reset(
        &mut self,
        commands: vk::CommandBuffer,
        counts: QueryCounts,
    ) -> Result<[Option<vk::QueryPool>; 2]> {
        let (device, name, adapter) = (&self.device, &self.name, self.device.adapter());
        let reset = |pool: &mut Pool, info: vk::QueryPoolCreateInfo<'_>, count: u32| -> Result<_> {
            if pool.capacity < count {
                let info = info.query_count(count.next_power_of_two().max(128));
                // SAFETY: the count is zero unless the device has this kind.
                pool.owned = Some(Owned::new(device, name, unsafe { device.raw.create_query_pool(&info, None) })?);
                pool.capacity = info.query_count;
            }
            pool.used = count;
            // SAFETY: as the caller promises.
            Ok(pool.in_use().inspect(|raw| unsafe { device.raw.cmd_reset_query_pool(commands, *raw, 0, count) }))
        };
        let of = |kind| vk::QueryPoolCreateInfo::default().query_type(kind);
        let timestamps = if adapter.timestamp_bits > 0 { counts.intervals * 2 } else { 0 };
        let statistics = if adapter.has_pipeline_statistics { counts.statistics } else { 0 };
        Ok([
            reset(&mut self.timestamps, of(vk::QueryType::TIMESTAMP), timestamps)?,
            reset(
                &mut self.statistics,
                of(vk::QueryType::PIPELINE_STATISTICS).pipeline_statistics(COUNTERS),
                statistics,
            )?,
        ])
    }

    /// The start and the length of each pair of timestamps.
    pub fn intervals(&self) -> Result<Vec<(Duration, Duration)>> {
        let ticks = self.results::<1>(&self.timestamps)?.into_flattened();
        let (Some(&first), adapter) = (ticks.first(), self.device.adapter()) else { return Ok(Vec::new()) };
        let between = |start, end| elapsed(start, end, adapter.timestamp_bits, adapter.limits.timestamp_period);
        // From the frame's first, so that a counter which wraps in mid-frame keeps the passes in order.
        let began = Duration::from_secs_f64(first as f64 * f64::from(adapter.limits.timestamp_period) / 1e9);
        Ok(ticks
            .as_chunks()
            .0
            .iter()
            .map(|&[start, end]| (began + between(first, start), between(start, end)))
            .collect())
    }

    /// The primitives and the fragments of each statistics query.
    pub fn statistics(&self) -> Result<Vec<[u64; 2]>> {
        self.results(&self.statistics)
    }

    fn results<const N: usize>(&self, pool: &Pool) -> Result<Vec<[u64; N]>> {
        let mut results = vec![[0; N]; pool.used as usize];
        let flags = vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT;
        if let Some(raw) = pool.in_use() {
            // SAFETY: the finished frame wrote these queries, each of which has `N` values.
            unsafe { self.device.raw.get_query_pool_results(raw, 0, &mut results, flags) }.during("read queries")?;
        }
        Ok(results)
    }
}

impl Pool {
    fn in_use(&self) -> Option<vk::QueryPool> {
        self.owned.as_ref().filter(|_| self.used > 0).map(|pool| pool.raw)
    }
}

/// The time between two readings of a counter that has `bits` bits and ticks every `period` nanoseconds.
fn elapsed(start: u64, end: u64, bits: u32, period: f32) -> Duration {
    let mask = u64::MAX >> (64 - bits);
    // Drivers that sample only between render passes can give a pair in the wrong order.
    let ticks = Some(end.wrapping_sub(start) & mask).filter(|ticks| *ticks <= mask / 2).unwrap_or(0);
    Duration::from_nanos((ticks as f64 * f64::from(period)) as u64)
}

#[test]
fn timestamps_are_masked_and_scaled_across_a_wrap() {
    assert_eq!(elapsed((1 << 36) - 10, 30, 36, 52.0), Duration::from_nanos(40 * 52));
    assert_eq!(elapsed(5, 1005, 64, 1.0), Duration::from_micros(1));
    assert_eq!(elapsed(1005, 5, 64, 1.0), Duration::ZERO);
}
