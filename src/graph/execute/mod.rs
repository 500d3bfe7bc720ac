//! The executor: runs each frame's plan on a device, with up to three frames in flight.

mod barrier;
mod plans;
mod queries;
mod record;
mod resolve;
#[cfg(test)]
mod tests;

use std::{
    ops::Range,
    sync::Arc,
    time::{Duration, Instant},
};

pub use self::queries::{PassCounts, Queries};
use self::{plans::Plans, record::Recorder};
use super::{Error, Graph, Name, Report, declare::Backing, physical::Physical, shape::PassKind};
use crate::gpu::{Device, FrameSlot, PipelineKey, Pipelines, Samplers};

/// How an [`Executor`] works.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ExecutorOptions {
    /// How many frames may be submitted and not yet finished; clamped to 1, 2 or 3.
    pub frames_in_flight: usize,
    /// Lets transients with disjoint lifetimes share memory. Pictures are the same either way.
    pub aliasing: bool,
    /// What the device measures of each frame, until [`Executor::set_queries`].
    pub queries: Queries,
}

builders!(ExecutorOptions: frames_in_flight: usize, aliasing: bool, queries: Queries);

impl Default for ExecutorOptions {
    fn default() -> Self {
        Self { frames_in_flight: 2, aliasing: true, queries: Queries::default() }
    }
}

/// What submitting a frame took.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Submission {
    /// The frame's number, counted from 1.
    pub frame: u64,
    /// Whether the frame had a new shape, so that a plan was compiled for it.
    pub compiled: bool,
    /// Draw calls, over all passes.
    pub draw_calls: u32,
    /// The pipelines that the frame had to wait for.
    pub new_pipelines: usize,
    /// The bytes that the transients ask for, and those that they take once aliased.
    pub transient_bytes: [u64; 2],
    /// When recording began and ended.
    pub recorded: Option<(Instant, Instant)>,
}

/// What a frame left behind.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FinishedFrame {
    /// The frame's number, counted from 1.
    pub frame: u64,
    /// Its time on the device. Zero if the device has no timestamps.
    pub device_time: Duration,
    /// Each pass that ran, with its time on the device. Empty under [`Queries::FrameTime`], or if the device has no
    /// timestamps.
    pub timings: Vec<(Name, Duration)>,
    /// When each of those passes began, by the device's clock.
    pub starts: Vec<Duration>,
    /// Each pass that ran, with its work. Empty except under [`Queries::PassCounts`] on a device that
    /// [can count](crate::gpu::Adapter::has_pipeline_statistics).
    pub counts: Vec<(Name, PassCounts)>,
    readbacks: Vec<(Name, Vec<u8>)>,
}

impl FinishedFrame {
    /// The bytes that [`Graph::read_back`] fetched under `name`.
    pub fn readback(&self, name: &str) -> Option<&[u8]> {
        self.readbacks.iter().find(|readback| readback.0 == name).map(|readback| readback.1.as_slice())
    }
}

/// What to collect from a slot when its frame finishes.
struct InFlight {
    frame: u64,
    /// Empty unless they are measured one by one.
    passes: Vec<(Name, PassKind)>,
    is_counted: bool,
    readbacks: Vec<(Name, Range<u64>)>,
}

/// Compiles, records and submits frames.
pub struct Executor {
    device: Arc<Device>,
    plans: Plans,
    pipelines: Pipelines,
    samplers: Samplers,
    slots: Vec<(FrameSlot, Option<InFlight>)>,
    queries: Queries,
    submitted: u64,
    finished: Vec<FinishedFrame>,
}

impl Executor {
    /// An executor with no frames in flight.
    pub fn new(device: &Arc<Device>, options: ExecutorOptions) -> Result<Self, Error> {
        let slots = (0..options.frames_in_flight.clamp(1, 3)).map(|index| Ok((FrameSlot::new(device, index)?, None)));
        Ok(Self {
            device: device.clone(),
            plans: Plans::new(device, options.aliasing),
            pipelines: Pipelines::new(device),
            samplers: Samplers::new(device),
            slots: slots.collect::<Result<_, Error>>()?,
            queries: options.queries,
            submitted: 0,
            finished: Vec::new(),
        })
    }

    /// Changes what the device measures, from the next frame on.
    pub fn set_queries(&mut self, queries: Queries) {
        self.queries = queries;
    }

    /// Waits until another frame may be submitted, and returns the frames that have finished since the
    /// last call. Call it before declaring each frame, so that the frame is as fresh as it can be.
    pub fn make_room(&mut self) -> Result<Vec<FinishedFrame>, Error> {
        self.collect(0)?;
        Ok(std::mem::take(&mut self.finished))
    }

    /// Waits for every frame in flight, and returns those not yet returned, oldest first.
    pub fn finish(&mut self) -> Result<Vec<FinishedFrame>, Error> {
        (0..self.slots.len()).try_for_each(|age| self.collect(age))?;
        Ok(std::mem::take(&mut self.finished))
    }

    /// Runs a frame, after waiting for room if [`Self::make_room`] has not. After an error nothing has
    /// been submitted, and the executor can be used again. Finished frames pile up until they are fetched.
    pub fn submit(&mut self, mut graph: Graph) -> Result<Submission, Error> {
        if let Some(mistake) = graph.mistake.take() {
            return Err(mistake);
        }
        self.collect(0)?;
        graph.move_outgrown_images();
        let (began, waited_before, slot_index) = (Instant::now(), self.pipelines.waited_for(), self.slot_index(0));
        let (slot, in_flight) = &mut self.slots[slot_index];
        let prepared = self.plans.prepare(&graph.shape, began)?;
        let (plan, times_passes) = (prepared.plan, self.queries != Queries::FrameTime);
        if prepared.was_compiled {
            self.pipelines.build_now(graph.pipelines_of(plan.steps.iter().map(|step| step.pass)));
        }
        let recording = slot.begin(&graph.uploads, graph.readback_bytes, self.queries.counts(&graph.shape, plan))?;
        let resources = resolve::resolve(&self.device, &graph, prepared.transients, &recording)?;
        let recorder = Recorder {
            device: &self.device,
            graph: &graph,
            resources: &resources,
            recording,
            slot,
            pipelines: &mut self.pipelines,
            samplers: &mut self.samplers,
            times_passes,
            draw_calls: 0,
        };
        let (draw_calls, recorded) = recorder.run(&prepared)?;
        self.submitted += 1;

        let mut readbacks = Vec::new();
        for (index, backing) in graph.backings.iter().enumerate() {
            match backing {
                Backing::Kept(kept) | Backing::Renewed(kept) => {
                    *kept.lock() = resources[index].clone().zip(Some(plan.final_states[index].clone()))
                }
                Backing::Readback(bytes) => readbacks.push((graph.shape.resources[index].name.clone(), bytes.clone())),
                _ => {}
            }
        }
        let passes = plan.steps.iter().filter(|_| times_passes).map(|step| &graph.shape.passes[step.pass]);
        let passes = passes.map(|pass| (pass.name.clone(), pass.kind)).collect();
        let is_counted = self.queries == Queries::PassCounts && self.device.adapter().has_pipeline_statistics;
        *in_flight = Some(InFlight { frame: self.submitted, passes, is_counted, readbacks });
        let (compiled, new_pipelines) = (prepared.was_compiled, self.pipelines.waited_for() - waited_before);
        let transient_bytes = [plan.memory.requested_bytes(), plan.memory.allocated_bytes()];
        self.plans.note_submitted();
        Ok(Submission {
            frame: self.submitted,
            draw_calls,
            compiled,
            new_pipelines,
            transient_bytes,
            recorded: Some((began, recorded)),
        })
    }

    /// The device that it submits to.
    pub fn device(&self) -> &Arc<Device> {
        &self.device
    }

    /// Has another thread create these pipelines, so that no frame has to.
    pub(crate) fn build_ahead(&mut self, keys: Vec<PipelineKey>) {
        self.pipelines.build_ahead(keys);
    }

    pub(crate) fn pipelines_left_to_build(&self) -> usize {
        self.pipelines.left_to_build()
    }

    /// Describes the plan of the latest frame.
    pub fn report(&self) -> Option<Report> {
        self.plans.latest().map(|(shape, plan)| Report::new(shape, plan))
    }

    /// Age 0 is the slot with the oldest frame, which the next frame takes over.
    fn slot_index(&self, age: usize) -> usize {
        (self.submitted as usize + age) % self.slots.len()
    }

    fn collect(&mut self, age: usize) -> Result<(), Error> {
        let index = self.slot_index(age);
        let (slot, in_flight) = &mut self.slots[index];
        let Some(InFlight { frame, passes, is_counted, readbacks }) = in_flight.take() else { return Ok(()) };
        let (intervals, mut drawn) = (slot.queries()?.intervals()?, slot.queries()?.statistics()?.into_iter());
        let device_time = intervals.iter().map(|interval| interval.1).sum();
        let timed = passes.iter().zip(intervals);
        let (timings, starts) = timed.map(|((name, _), (start, time))| ((name.clone(), time), start)).unzip();
        let counts = passes.into_iter().filter(|_| is_counted).map(|(name, kind)| {
            let [triangles, fragments] =
                (kind == PassKind::Graphics).then(|| drawn.next()).flatten().unwrap_or_default();
            (name, PassCounts { triangles, fragments })
        });
        let bytes = slot.read_back()?;
        let copy = |(name, range): (Name, Range<u64>)| (name, bytes[range.start as usize..range.end as usize].to_vec());
        let (counts, readbacks) = (counts.collect(), readbacks.into_iter().map(copy).collect());
        self.finished.push(FinishedFrame { frame, device_time, timings, starts, counts, readbacks });
        Ok(())
    }
}
