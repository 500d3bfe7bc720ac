//! The frame graph as its users see it, with shaders of their own.

use shaderc::ShaderKind;
use skerry::{
    glam::{UVec2, Vec3, Vec4},
    gpu::{Blend, Format, ImageDesc, Shader},
    graph::{Draw, Executor, ExecutorOptions, Graph, History, KeptBuffer, Queries},
    shader_struct,
};

use crate::support::*;

pub fn compile(kind: ShaderKind, source: &str) -> Shader {
    let spirv = shaderc::Compiler::new().unwrap().compile_into_spirv(
        &format!("#version 450\n{source}"),
        kind,
        "test",
        "main",
        None,
    );
    Shader::from_spirv("test", spirv.unwrap().as_binary_u8()).unwrap()
}

/// `target = source + amount`, with the sampler passed to a function, which reflection must see through.
fn add_shader() -> Shader {
    compile(
        ShaderKind::Compute,
        "layout(local_size_x = 8, local_size_y = 4) in;
         layout(binding = 0) uniform sampler2D source;
         layout(binding = 1, r32f) writeonly uniform image2D target;
         layout(push_constant) uniform Add { float amount; } add;
         float fetch(sampler2D image, ivec2 at) { return texelFetch(image, at, 0).r; }
         void main() { ivec2 at = ivec2(gl_GlobalInvocationID); imageStore(target, at, vec4(fetch(source, at) + add.amount)); }",
    )
}

fn desc() -> ImageDesc {
    ImageDesc::new(UVec2::splat(16), Format::R32_SFLOAT)
}

#[test]
fn history_and_kept_buffers_carry_over_frames_in_flight_and_the_plan_is_reused() {
    let add = add_shader();
    let count = compile(
        ShaderKind::Compute,
        "layout(binding = 0) buffer Counter { uint counter; }; void main() { atomicAdd(counter, 1u); }",
    );
    for frames_in_flight in 1..=3 {
        let options = ExecutorOptions::default().with_frames_in_flight(frames_in_flight);
        let (compiled, frames) = with_device(|device| {
            let mut executor = Executor::new(device, options).unwrap();
            let (mut history, counter) = (History::new("sum", desc()), KeptBuffer::<u32>::new("counter", 1));
            let submissions = (1..=10).map(|frame| {
                let mut graph = Graph::new();
                let ((previous, mut current), mut counter) = (graph.history(&mut history), graph.kept_buffer(&counter));
                let mut between = graph.image("between", desc());
                graph
                    .compute("add", &add)
                    .read("source", &previous)
                    .write("target", &mut between)
                    .constants(&(frame as f32))
                    .dispatch([16, 16, 1]);
                graph
                    .compute("keep", &add)
                    .read("source", &between)
                    .write("target", &mut current)
                    .constants(&0.0_f32)
                    .dispatch([16, 16, 1]);
                graph.compute("count", &count).write("counter", &mut counter).dispatch([frame, 1, 1]);
                graph.read_back("sum", &current);
                graph.read_back("count", &counter);
                executor.submit(graph).unwrap().compiled
            });
            (submissions.collect::<Vec<_>>(), executor.finish().unwrap())
        });
        assert!(compiled[0] && !compiled[3..].contains(&true), "{compiled:?}");
        assert_eq!(frames.len(), 10);
        for (number, frame) in (1_u32..).zip(&frames) {
            let triangular = number * (number + 1) / 2;
            assert_eq!(frame.readback("sum").unwrap(), (triangular as f32).to_ne_bytes().repeat(256));
            assert_eq!(frame.readback("count").unwrap(), triangular.to_ne_bytes());
        }
        assert_eq!(
            frames[9].timings.iter().map(|timing| &*timing.0).collect::<Vec<_>>(),
            ["add", "keep", "count", "sum", "count"]
        );
    }
}

#[test]
fn flipping_between_shapes_that_share_memory_is_safe_and_compiles_each_once() {
    let add = add_shader();
    with_device(|device| {
        let mut executor = Executor::new(device, ExecutorOptions::default()).unwrap();
        let lengths = [5, 2, 5, 2, 3, 5, 3];
        let compiled = lengths.map(|length| {
            let mut graph = Graph::new();
            let mut image = graph.image("start", desc().with_layers(length));
            graph.clear("clear", &mut image);
            for step in 0..length {
                let mut next = graph.image(format!("step {step}"), desc());
                graph
                    .compute("add", &add)
                    .read("source", image.layer(0))
                    .write("target", &mut next)
                    .constants(&1.0_f32)
                    .dispatch([16, 16, 1]);
                image = next;
            }
            graph.read_back("result", &image);
            executor.submit(graph).unwrap().compiled
        });
        assert_eq!(compiled, [true, true, false, false, true, false, false]);
        for (frame, length) in executor.finish().unwrap().iter().zip(lengths) {
            assert_eq!(frame.readback("result").unwrap(), (length as f32).to_ne_bytes().repeat(256));
        }
    });
}

shader_struct! {
    struct Misplaced { strength: f32, color: Vec3 }
}

#[test]
fn each_misuse_is_an_error_that_names_the_pass_and_the_resource() {
    let add = add_shader();
    let tint = compile(
        ShaderKind::Fragment,
        "layout(binding = 0) uniform Tint { float strength; vec3 color; } tint; layout(location = 0) out vec4 color;
         void main() { color = vec4(tint.color, tint.strength); }",
    );
    with_device(|device| {
        let mut executor = Executor::new(device, ExecutorOptions::default()).unwrap();
        let mut expect =
            |message: &str, declare: &dyn Fn(&mut Graph, &mut skerry::graph::Image, &mut skerry::graph::Image)| {
                let mut graph = Graph::new();
                let (mut full, mut blank) = (graph.image("full", desc()), graph.image("blank", desc()));
                graph.clear("fill", &mut full);
                declare(&mut graph, &mut full, &mut blank);
                assert_eq!(executor.submit(graph).unwrap_err().to_string(), format!("pass `bad`: {message}"));
            };
        expect("`blank` is read before any pass has written it", &|graph, full, blank| {
            graph
                .compute("bad", &add)
                .read("source", &*blank)
                .write("target", full)
                .constants(&0.0_f32)
                .dispatch([1; 3]);
        });
        expect("`full` is used through a stale handle: pass `refill` has written it since", &|graph, full, blank| {
            let stale = full.clone();
            graph.clear("refill", full);
            graph
                .compute("bad", &add)
                .read("source", &stale)
                .write("target", blank)
                .constants(&0.0_f32)
                .dispatch([1; 3]);
        });
        expect("`full` cannot be bound to `sauce`: its shaders use nothing of that name", &|graph, full, _| {
            graph.compute("bad", &add).read("sauce", &*full).dispatch([1; 3]);
        });
        expect(
            "`full` cannot be bound to `target`: the shader may write it; use `write`, or declare it `readonly`",
            &|graph, full, _| {
                graph.compute("bad", &add).read("target", &*full).dispatch([1; 3]);
            },
        );
        expect("`list` cannot be bound to `source`: the shader expects an image", &|graph, _, _| {
            let list = graph.upload("list", &[1_u32]);
            graph.compute("bad", &add).read("source", &list).dispatch([1; 3]);
        });
        expect("`target` is used by its shaders, but nothing is bound to it", &|graph, full, _| {
            graph.compute("bad", &add).read("source", &*full).constants(&0.0_f32).dispatch([1; 3]);
        });
        expect("`full[mip 3]` does not exist: the image has 1 mip levels and 1 layers", &|graph, full, _| {
            graph.clear("bad", full.mip_mut(3))
        });
        expect("`a handle` belongs to another frame's graph", &|graph, _, _| {
            graph.clear("bad", &mut Graph::new().image("other", desc()))
        });
        expect(
            "`tint` cannot be bound to `tint`: field `color` is at byte 16 in the shader but 4 in Rust",
            &|graph, _, blank| {
                let data = graph.upload("tint", &[Misplaced { strength: 1.0, color: Vec3::ONE }]);
                graph.fullscreen("bad", &tint).read("tint", &data).color(blank).fill();
            },
        );
        expect("`full` cannot be a depth attachment: its format is R32_SFLOAT", &|graph, full, _| {
            graph.fullscreen("bad", &tint).depth(full).fill()
        });
    });
}

#[test]
fn resources_of_another_device_or_an_outdated_frame_are_refused() {
    let counter = KeptBuffer::<u32>::new("counter", 1);
    let declare = || {
        let mut graph = Graph::new();
        let handle = graph.kept_buffer(&counter);
        graph.read_back("count", &handle);
        graph
    };
    with_device(|first| {
        let (mut executor, early, late) =
            (Executor::new(first, ExecutorOptions::default()).unwrap(), declare(), declare());
        executor.submit(early).unwrap();
        assert_eq!(
            executor.submit(late).unwrap_err().to_string(),
            "`counter` was used by another frame after this one was declared"
        );
        let error = with_device(|second| {
            Executor::new(second, ExecutorOptions::default()).unwrap().submit(declare()).unwrap_err()
        });
        assert_eq!(error.to_string(), "`counter` belongs to another device");
    });
}

#[test]
fn bytes_that_are_not_spirv_are_refused() {
    for bytes in [&b""[..], b"#version 450", &[3, 2, 0x23, 7, 0, 0, 1, 0]] {
        assert!(Shader::from_spirv("junk", bytes).err().unwrap().to_string().starts_with("shader `junk` "));
    }
}

#[test]
fn a_users_pass_joins_the_renderers_frame() {
    let wash = compile(
        ShaderKind::Fragment,
        "layout(location = 0) out vec4 color; void main() { color = vec4(0.25, 0, 0, 0.25); }",
    );
    let mut scene = bare_scene(Vec3::new(0.0, 2.0, 0.1), Vec3::ZERO);
    scene.scenery = [floor(unlit(Vec4::new(0.0, 1.0, 0.0, 1.0)))].into();
    with_renderer(|renderer| {
        renderer.add_pass(move |graph, images| {
            graph.fullscreen("wash", &wash).color(&mut images.color).blend(Blend::Over).fill()
        });
        assert_matches(&renderer.render(&scene, UVec2::splat(8)).unwrap(), 1.0, |_| Some(Vec3::new(0.25, 0.75, 0.0)));
    });
}

#[test]
fn passes_are_timed_and_counted_only_as_far_as_is_asked() {
    // The top left half. Each pass keeps to whole blocks of 4x4 within it, since Mesa 22 counts by those.
    let corner = compile(
        ShaderKind::Vertex,
        "void main() { int i = gl_VertexIndex % 3; gl_Position = vec4(i == 1 ? 1 : -1, i == 2 ? 1 : -1, 0, 1); }",
    );
    let paint = compile(ShaderKind::Fragment, "layout(location = 0) out vec4 color; void main() { color = vec4(1); }");
    let add = add_shader();
    let [usual, whole, counted] = with_device(|device| {
        let mut executor = Executor::new(device, Default::default()).unwrap();
        for next in [Queries::FrameTime, Queries::PassCounts, Queries::FrameTime] {
            let mut graph = Graph::new();
            let [mut first, mut second] = ["first", "second"].map(|name| graph.image(name, desc()));
            let draws = [Draw::vertices(6).with_instances(0..3), Draw::vertices(3)];
            graph
                .graphics("seven", &[&corner, &paint])
                .color(&mut first)
                .area(UVec2::ZERO, UVec2::new(8, 4))
                .draw(draws);
            let pass = graph.compute("add", &add).read("source", &first).write("target", &mut second);
            pass.constants(&0.0_f32).dispatch([16, 16, 1]);
            graph.graphics("one", &[&corner, &paint]).color(&mut second).area(UVec2::ZERO, UVec2::splat(4)).fill();
            graph.read_back("out", &second);
            executor.submit(graph).unwrap();
            executor.set_queries(next);
        }
        executor.finish().unwrap().try_into().unwrap()
    });
    let lengths = [&usual, &whole, &counted].map(|frame| (frame.timings.len(), frame.counts.len()));
    assert_eq!(lengths, [(4, 0), (0, 0), (4, 4)]);
    assert!([usual.device_time, whole.device_time].iter().all(|time| !time.is_zero()));
    let counts: Vec<_> = counted.counts.iter().map(|(name, it)| (&**name, it.triangles, it.fragments)).collect();
    assert_eq!(counts, [("seven", 7, 7 * 32), ("add", 0, 0), ("one", 1, 16), ("out", 0, 0)]);
}

#[test]
fn a_new_texture_is_read_though_it_has_the_handle_of_one_that_is_gone() {
    // Validation would give each object a handle of its own.
    let (add, device) = (add_shader(), skerry::gpu::Device::open(&Default::default()).unwrap());
    let mut executor = Executor::new(&device, ExecutorOptions::default().with_frames_in_flight(1)).unwrap();
    for side in (1..20_u32).rev() {
        let texels = vec![side as f32; (side * side) as usize];
        let given = ImageDesc::new(UVec2::splat(side), Format::R32_SFLOAT);
        let texture =
            skerry::gpu::Texture::new(&device, "given", given, skerry::gpu::bytemuck::cast_slice(&texels)).unwrap();
        let mut graph = Graph::new();
        let (source, mut sum) = (graph.texture(&texture), graph.image("sum", desc()));
        graph
            .compute("add", &add)
            .read("source", &source)
            .write("target", &mut sum)
            .constants(&0.5_f32)
            .dispatch([16, 16, 1]);
        graph.read_back("sum", &sum);
        executor.submit(graph).unwrap();
        drop(texture);
        let last = side.min(16) as usize - 1;
        let bytes = executor.finish().unwrap()[0].readback("sum").unwrap().as_chunks().0[last * 17];
        assert_eq!(f32::from_le_bytes(bytes), side as f32 + 0.5);
    }
}
