//! The frame graph with no renderer: `cargo run --features glsl --example frame_graph`.
//! A compute pass finds the Mandelbrot set and a full-screen pass colours it. The plan is printed, with its barriers.

use skerry::{
    formats,
    glam::{UVec2, Vec2},
    gpu::{Device, Format, ImageDesc, Shader},
    graph::{Executor, Graph},
    scene::Picture,
    shader_struct,
};

const ITERATE: &str = "#version 450
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0, r32f) writeonly uniform image2D escape;
layout(push_constant) uniform Area { vec2 center; float width; } area;

void main() {
    vec2 size = vec2(imageSize(escape)), z = vec2(0.0);
    vec2 c = area.center + (vec2(gl_GlobalInvocationID.xy) - 0.5 * size) * area.width / size.x;
    float steps = 0.0;
    for (; steps < 200.0 && dot(z, z) < 256.0; steps++) z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + c;
    imageStore(escape, ivec2(gl_GlobalInvocationID.xy), vec4(steps < 200.0 ? steps + 4.0 - log2(log2(dot(z, z))) : 0.0));
}";

const PAINT: &str = "#version 450
layout(binding = 0) uniform sampler2D escape;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 out_color;

void main() {
    float steps = texture(escape, uv).r;
    out_color = vec4(steps == 0.0 ? vec3(0.0) : 0.5 - 0.5 * cos(0.15 * steps + vec3(0.0, 0.6, 1.0)), 1.0);
}";

shader_struct! {
    struct Area { center: Vec2, width: f32 }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (iterate, paint) = (Shader::from_glsl("iterate.comp", ITERATE)?, Shader::from_glsl("paint.frag", PAINT)?);
    let size = UVec2::new(960, 544);

    let mut graph = Graph::new();
    let mut escape = graph.image("escape", ImageDesc::new(size, Format::R32_SFLOAT));
    let [mut color, mut unused] =
        ["color", "unused"].map(|name| graph.image(name, ImageDesc::new(size, Format::R8G8B8A8_UNORM)));
    graph
        .compute("iterate", &iterate)
        .write("escape", &mut escape)
        .constants(&Area { center: Vec2::new(-0.6, 0.0), width: 4.2 })
        .dispatch([size.x, size.y, 1]);
    graph.fullscreen("paint", &paint).read("escape", &escape).color(&mut color).fill();
    // Nothing reads its image, so this pass is culled.
    graph.fullscreen("paint again", &paint).read("escape", &escape).color(&mut unused).fill();
    graph.read_back("picture", &color);

    let mut executor = Executor::new(&Device::open(&Default::default())?, Default::default())?;
    executor.submit(graph)?;
    let frames = executor.finish()?;
    let pixels = frames[0].readback("picture").ok_or("nothing came back")?.as_chunks().0.to_vec();
    formats::save_png(&Picture::new("mandelbrot", size, pixels).ok_or("pixels are missing")?, "frame-graph.png")?;
    println!("{}frame-graph.png", executor.report().ok_or("no frame was run")?);
    Ok(())
}
