//! A clean run under validation means something only if the layer can see a missing barrier.

use ash::vk;
use glam::UVec2;

use super::*;
use crate::gpu::{DeviceOptions, Format, ImageDesc, Shader};

fn fragment(source: &str) -> Shader {
    let spirv = shaderc::Compiler::new().unwrap().compile_into_spirv(
        source,
        shaderc::ShaderKind::Fragment,
        "test",
        "main",
        None,
    );
    Shader::from_spirv("test", spirv.unwrap().as_binary_u8()).unwrap()
}

/// Draws an image and samples it, twice, letting `tamper` change the sampling pass's barriers for the second frame.
fn errors_after(tamper: impl FnOnce(&mut Vec<crate::graph::compile::Barrier>)) -> Vec<String> {
    let paint = fragment("#version 450\n layout(location = 0) out vec4 color; void main() { color = vec4(1); }");
    let copy = fragment(
        "#version 450\n layout(binding = 0) uniform sampler2D source; layout(location = 0) out vec4 color;
         void main() { color = texelFetch(source, ivec2(0), 0); }",
    );
    let frame = || {
        let mut graph = Graph::new();
        let desc = ImageDesc::new(UVec2::splat(8), Format::R8G8B8A8_UNORM);
        let (mut first, mut second) = (graph.image("first", desc), graph.image("second", desc));
        graph.fullscreen("paint", &paint).color(&mut first).fill();
        graph.fullscreen("copy", &copy).read("source", &first).color(&mut second).fill();
        graph.read_back("result", &second);
        graph
    };
    let device = Device::open(&DeviceOptions { validate: true, ..Default::default() }).unwrap();
    let mut executor = Executor::new(&device, ExecutorOptions::default()).unwrap();
    executor.submit(frame()).unwrap();
    tamper(&mut executor.plans.latest_mut().unwrap().steps[1].barriers);
    executor.submit(frame()).unwrap();
    executor.finish().unwrap();
    device.validation_errors().messages()
}

#[test]
fn the_layer_is_silent_when_the_plan_is_left_alone() {
    assert_eq!(errors_after(|_| ()), [""; 0]);
}

#[test]
fn the_layer_catches_a_removed_barrier_between_drawing_and_sampling() {
    let errors = errors_after(|barriers| barriers.retain(|barrier| barrier.resource != 0));
    assert!(errors.iter().any(|error| error.contains("SYNC-HAZARD-READ-AFTER-WRITE")), "{errors:#?}");
}

/// The layout is still right here, so only synchronization validation can object.
#[test]
fn the_layer_catches_a_barrier_that_waits_for_the_wrong_stage() {
    let errors = errors_after(|barriers| barriers[0].transition.after.stages = vk::PipelineStageFlags2::COMPUTE_SHADER);
    assert!(!errors.is_empty() && errors.iter().all(|error| error.contains("SYNC-HAZARD")), "{errors:#?}");
}

/// Without this, pictures that garbage leaves unchanged would prove nothing.
#[test]
fn garbage_shows_wherever_a_transient_has_not_been_written() {
    let paint = fragment("#version 450\n layout(location = 0) out vec4 color; void main() { color = vec4(0); }");
    let device = Device::open(&DeviceOptions { faults: "garbage".parse().unwrap(), ..Default::default() }).unwrap();
    let mut executor = Executor::new(&device, ExecutorOptions::default()).unwrap();
    let [whole, half] = [8, 4].map(|rows| {
        let mut graph = Graph::new();
        let mut image = graph.image("image", ImageDesc::new(UVec2::splat(8), Format::R8G8B8A8_UNORM));
        graph.fullscreen("paint", &paint).color(&mut image).area(UVec2::ZERO, UVec2::new(8, rows)).fill();
        graph.read_back("result", &image);
        executor.submit(graph).unwrap();
        executor.finish().unwrap()[0].readback("result").unwrap().to_vec()
    });
    assert_eq!((whole, half), (vec![0; 256], [[0; 128], [0xff; 128]].concat()));
}
