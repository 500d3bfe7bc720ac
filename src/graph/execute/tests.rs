//! A clean run under validation means something only if the layer can see a missing barrier.

use ash::vk;
use glam::UVec2;

use super::*;
use crate::gpu::{DeviceOptions, Format, ImageDesc, Shader};

fn fragment(source: &str) -> Shader {
    compiled(source, shaderc::ShaderKind::Fragment)
}

fn compiled(source: &str, kind: shaderc::ShaderKind) -> Shader {
    let spirv = shaderc::Compiler::new().unwrap().compile_into_spirv(source, kind, "test", "main", None);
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

#[test]
fn heaps_shrink_after_a_minute_however_many_frames_that_is_and_only_for_a_large_saving() {
    let device = Device::open(&Default::default()).unwrap();
    let (mut plans, start) = (Plans::new(&device, true), Instant::now());
    let mut allocations_for = |mebibytes: usize, seconds| {
        let (mut graph, before) = (Graph::new(), device.allocation_count());
        let mut buffer = graph.buffer::<u32>("buffer", mebibytes << 18);
        graph.clear("clear", &mut buffer);
        graph.read_back("result", &buffer);
        plans.prepare(&graph.shape, start + Duration::from_secs(seconds)).unwrap();
        device.allocation_count() - before
    };
    assert_eq!(allocations_for(100, 0), 1);
    assert_eq!((0..2000).map(|_| allocations_for(1, 59)).sum::<u64>(), 0);
    assert_eq!(allocations_for(80, 61), 0);
    assert_eq!(allocations_for(1, 122), 1);
}

#[test]
fn a_kept_image_is_for_storage_only_once_a_shader_stores_to_it_and_loses_nothing_then() {
    use crate::graph::KeptImage;
    let paint = fragment("#version 450\n layout(location = 0) out vec4 color; void main() { color = vec4(0.2); }");
    let store = "#version 450\n layout(binding = 0, rgba8) uniform image2D kept;
        void main() { imageStore(kept, ivec2(0), vec4(1)); }";
    let store = compiled(store, shaderc::ShaderKind::Compute);
    let device = Device::open(&DeviceOptions { validate: true, ..Default::default() }).unwrap();
    let mut executor = Executor::new(&device, ExecutorOptions::default()).unwrap();
    let kept = KeptImage::new("kept", ImageDesc::new(UVec2::splat(2), Format::R8G8B8A8_UNORM).with_mips(2));
    let [painted, stored] = [false, true].map(|stores| {
        let mut graph = Graph::new();
        let mut image = graph.kept_image(&kept);
        let Backing::Kept(held) = &graph.backings[0] else { unreachable!() };
        let held = held.clone();
        match stores {
            false => (0..2).for_each(|mip| graph.fullscreen("paint", &paint).color(image.mip_mut(mip)).fill()),
            true => graph.compute("store", &store).write("kept", image.mip_mut(0)).dispatch([1; 3]),
        }
        (0..2).for_each(|mip| graph.read_back(format!("{mip}"), image.mip(mip)));
        executor.submit(graph).unwrap();
        let frame = executor.finish().unwrap().remove(0);
        let usage = held.lock().as_ref().unwrap().0.image().usage;
        (usage.contains(vk::ImageUsageFlags::STORAGE), ["0", "1"].map(|mip| frame.readback(mip).unwrap()).concat())
    });
    assert_eq!(painted, (false, vec![51; 20]));
    assert_eq!(stored, (true, [&[255; 4][..], &[51; 16]].concat()));
    assert_eq!(device.validation_errors().messages(), [""; 0]);
}
