//! Compiles the pipelines of scenes without drawing them, to see what a driver makes of each.

use std::{collections::HashSet, sync::Arc};

use super::{Error, Quality, frame::Frame};
use crate::{
    gpu::{Adapter, CompiledPipeline, Device, DeviceOptions, PipelineKey, Pipelines, ValidationErrors},
    scene::Scene,
};

/// Between two reports of progress.
const BATCH: usize = 32;

/// Reports the registers, spills, instructions and occupancy of every pipeline that some scenes can need.
///
/// It allocates and submits nothing, so it also works on RADV's null device, which is AMD's compiler with no GPU.
///
/// ```no_run
/// use skerry::{formats, render::{PipelineCompiler, Quality}};
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut compiler = PipelineCompiler::new(&Default::default())?;
/// compiler.add(&[formats::load_scene("scene.toml")?], Quality::High)?;
/// for stage in compiler.compile(|_| ())?.iter().flat_map(|pipeline| &pipeline.stages) {
///     println!("{}: {:?}", stage.shader, stage.statistics.get("VGPRs"));
/// }
/// # Ok(()) }
/// ```
#[doc(alias("VGPR", "occupancy", "shader statistics", "VK_KHR_pipeline_executable_properties"))]
pub struct PipelineCompiler {
    device: Arc<Device>,
    keys: HashSet<PipelineKey>,
}

impl PipelineCompiler {
    /// Opens a device of its own, with no pipeline cache.
    pub fn new(options: &DeviceOptions) -> Result<Self, Error> {
        Ok(Self { device: Device::open_to_compile(options)?, keys: HashSet::new() })
    }

    /// The device that it compiles for.
    pub fn adapter(&self) -> &Adapter {
        self.device.adapter()
    }

    /// As [`Device::validation_errors`].
    pub fn validation_errors(&self) -> ValidationErrors {
        self.device.validation_errors()
    }

    /// Lists the pipelines that these scenes can need at this quality, from any camera, offscreen or in a window.
    pub fn add(&mut self, scenes: &[Scene], quality: Quality) -> Result<(), Error> {
        let window = Some(super::PICTURE_FORMAT);
        self.keys.extend(Frame::new(&self.device, quality)?.pipelines_for_any_view(scenes, window)?);
        Ok(())
    }

    /// Compiles them on every core, and returns them by name. `progress` is told the share that is done.
    pub fn compile(&self, mut progress: impl FnMut(f32)) -> Result<Vec<CompiledPipeline>, Error> {
        let (mut keys, mut compiled) = (Vec::from_iter(self.keys.iter().cloned()), Vec::new());
        keys.sort_by_cached_key(PipelineKey::name);
        for batch in keys.chunks(BATCH) {
            let mut pipelines = Pipelines::new(&self.device);
            pipelines.build_now(batch.to_vec());
            batch.iter().try_for_each(|key| pipelines.describe(key).map(|it| compiled.push(it)))?;
            progress(compiled.len() as f32 / keys.len() as f32);
        }
        Ok(compiled)
    }
}
