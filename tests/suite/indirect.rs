//! Draws and dispatches whose arguments a compute pass writes.

use shaderc::ShaderKind;
use skerry::{
    glam::UVec2,
    gpu::{Format, Geometry, ImageDesc},
    graph::{DispatchCommand, Draw, DrawCommand, Executor, Graph, Indirect},
    shader_struct,
};

use crate::{graph::compile, support::*};

shader_struct! {
    struct Corner { corner: f32 }
}

#[test]
fn commands_written_on_the_device_run_with_or_without_an_indirect_count() {
    let plan = compile(
        ShaderKind::Compute,
        "struct Groups { uint x; uint y; uint z; };
         layout(binding = 0) writeonly buffer Plan { Groups groups[]; };
         void main() { groups[0] = Groups(3u, 1u, 1u); }",
    );
    // Workgroup n draws n + 1 instances, from the n-th square number on.
    let fill = compile(
        ShaderKind::Compute,
        "struct Command { uint index_count; uint instance_count; uint first_index; int vertex_offset; uint first_instance; };
         layout(binding = 0) writeonly buffer Commands { Command commands[]; };
         layout(binding = 1) buffer Counts { uint counts[]; };
         void main() { uint n = gl_WorkGroupID.x; commands[n + 1u] = Command(3u, n + 1u, 0u, 0, n * n); atomicAdd(counts[1], 1u); }",
    );
    // Each instance covers the centre of its own pixel in a row of eight.
    let vertex = compile(
        ShaderKind::Vertex,
        "layout(location = 0) in float in_corner;
         void main() { gl_Position = vec4((gl_InstanceIndex + in_corner / 2.0) / 4.0 - 1.0, in_corner == 1.0 ? 1.0 : -1.0, 0.0, 1.0); }",
    );
    let fragment = compile(ShaderKind::Fragment, "layout(location = 0) out float red; void main() { red = 1.0; }");
    for faults in ["", "single-draws"] {
        let row = with_faulty_device(faults, |device| {
            let corners = [0.0, 1.0, 2.0].map(|corner| Corner { corner });
            let triangle = Draw::geometry(&Geometry::new(device, "triangle", &corners, &[0, 1, 2]).unwrap());
            let mut executor = Executor::new(device, Default::default()).unwrap();
            let mut run = |indirect: Indirect| {
                let mut graph = Graph::new();
                let mut groups = graph.buffer::<DispatchCommand>("groups", 1);
                let (mut commands, mut counts) =
                    (graph.buffer::<DrawCommand>("commands", 6), graph.buffer("counts", 2));
                let mut row = graph.image("row", ImageDesc::new(UVec2::new(8, 1), Format::R8_UNORM));
                graph.clear("clear.commands", &mut commands);
                graph.clear("clear.counts", &mut counts);
                graph.compute("plan", &plan).write("groups", &mut groups).dispatch([1; 3]);
                let pass = graph.compute("fill", &fill).write("commands", &mut commands).write("counts", &mut counts);
                pass.dispatch_indirect(&groups);
                let pass = graph.graphics("draw", &[&vertex, &fragment]).commands(&commands).counts(&counts);
                pass.cleared_color(&mut row).draw([triangle.clone().with_indirect(indirect)]);
                graph.read_back("row", &row);
                executor.submit(graph).map_err(|error| error.to_string())
            };
            assert!(run(Indirect::new(1..7)).unwrap_err().contains("past the last of the pass's commands"));
            assert!(run(Indirect::new(1..6).with_count(2)).unwrap_err().contains("past the last of the pass's counts"));
            run(Indirect::new(1..6).with_count(1)).unwrap();
            executor.finish().unwrap()[0].readback("row").unwrap().to_vec()
        });
        assert_eq!(row, [255, 255, 255, 0, 255, 255, 255, 0], "{faults}");
    }
}
