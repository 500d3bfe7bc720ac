//! What a driver says of the code that it has compiled, through `VK_KHR_pipeline_executable_properties`.

use std::{collections::BTreeMap, ffi::CStr};

use ash::{khr, vk};
use serde::Serialize;

use super::{Context, Device, PipelineKey, Result};

/// A pipeline as a driver has compiled it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CompiledPipeline {
    /// Its shaders, and the values of their specialization constants.
    pub name: String,
    /// Its shaders alone, which the variants of a pipeline share.
    pub shaders: String,
    /// The driver's executables. It may merge shader stages into one.
    pub stages: Vec<CompiledStage>,
}

/// One executable of a pipeline.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CompiledStage {
    /// What the driver calls it.
    pub name: String,
    /// The last of the shaders in it.
    pub shader: String,
    /// Under the driver's own names, such as `VGPRs`. Empty if it gives none.
    pub statistics: BTreeMap<String, f64>,
}

impl CompiledPipeline {
    pub(super) fn of(device: &Device, key: &PipelineKey, pipeline: vk::Pipeline) -> Result<Self> {
        let plain = |shader: &super::Shader| CompiledStage {
            name: format!("{:?}", shader.0.stage).to_lowercase(),
            shader: shader.0.name.clone(),
            statistics: BTreeMap::new(),
        };
        let stages = match device.adapter().has_executable_statistics {
            true => executables(device, key, pipeline).during("read a pipeline's statistics")?,
            false => key.program.shaders.iter().map(plain).collect(),
        };
        Ok(Self { name: key.name(), shaders: key.program.name(), stages })
    }
}

fn executables(
    device: &Device,
    key: &PipelineKey,
    pipeline: vk::Pipeline,
) -> ash::prelude::VkResult<Vec<CompiledStage>> {
    let functions = khr::pipeline_executable_properties::Device::new(&device.instance.raw, &device.raw);
    let text = |name: Option<&CStr>| name.unwrap_or_default().to_string_lossy().into_owned();
    // SAFETY: the extension is enabled, and the pipeline is alive.
    let all =
        unsafe { functions.get_pipeline_executable_properties(&vk::PipelineInfoKHR::default().pipeline(pipeline)) }?;
    let describe = |(index, executable): (u32, &vk::PipelineExecutablePropertiesKHR<'_>)| {
        let info = vk::PipelineExecutableInfoKHR::default().pipeline(pipeline).executable_index(index);
        // SAFETY: the pipeline was built to capture statistics, and has this executable.
        let statistics = unsafe { functions.get_pipeline_executable_statistics(&info) }?;
        let shader = key.program.shaders.iter().rfind(|shader| executable.stages.contains(shader.0.stage));
        Ok(CompiledStage {
            name: text(executable.name_as_c_str().ok()),
            shader: shader.map(|shader| shader.0.name.clone()).unwrap_or_default(),
            statistics: statistics.iter().map(|it| (text(it.name_as_c_str().ok()), number(it))).collect(),
        })
    };
    (0..).zip(&all).map(describe).collect()
}

fn number(statistic: &vk::PipelineExecutableStatisticKHR<'_>) -> f64 {
    use vk::PipelineExecutableStatisticFormatKHR as Format;
    // SAFETY: the format says which member of the union holds the value.
    unsafe {
        match statistic.format {
            Format::BOOL32 => statistic.value.b32.into(),
            Format::INT64 => statistic.value.i64 as f64,
            Format::FLOAT64 => statistic.value.f64,
            _ => statistic.value.u64 as f64,
        }
    }
}
