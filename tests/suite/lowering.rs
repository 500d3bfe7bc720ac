//! The instructions that are rewritten for lavapipe, against the same sums on the CPU.

use shaderc::ShaderKind;
use skerry::{
    glam::{Mat4, Vec4},
    gpu::bytemuck,
    graph::{Executor, Graph},
};

use crate::{graph::compile, support::with_faulty_device};

/// The bits of each expression, for each four inputs in turn as `a`, `b`, `c` and `d`; `m` has those as its columns.
fn evaluate(expressions: &[&str], inputs: &[[Vec4; 4]]) -> Vec<[u32; 4]> {
    let stores = (0..).zip(expressions).map(|(at, it)| format!("results[n * {}u + {at}u] = {it};", expressions.len()));
    let source = format!(
        "#define BITS floatBitsToUint
         layout(local_size_x = 16) in;
         layout(binding = 0) readonly buffer Inputs {{ vec4 inputs[]; }};
         layout(binding = 1) writeonly buffer Results {{ uvec4 results[]; }};
         void main() {{
             uint n = gl_GlobalInvocationID.x;
             vec4 a = inputs[4u * n], b = inputs[4u * n + 1u], c = inputs[4u * n + 2u], d = inputs[4u * n + 3u];
             mat4 m = mat4(a, b, c, d);
             {}
         }}",
        String::from_iter(stores)
    );
    let shader = compile(ShaderKind::Compute, &source);
    with_faulty_device("lowering", |device| {
        let (mut executor, mut graph) = (Executor::new(device, Default::default()).unwrap(), Graph::new());
        let given = graph.upload("inputs", inputs.as_flattened());
        let mut results = graph.buffer::<skerry::glam::UVec4>("results", inputs.len() * expressions.len());
        let pass = graph.compute("evaluate", &shader).read("inputs", &given).write("results", &mut results);
        pass.dispatch([inputs.len() as u32, 1, 1]);
        graph.read_back("results", &results);
        executor.submit(graph).unwrap();
        bytemuck::pod_collect_to_vec(executor.finish().unwrap()[0].readback("results").unwrap())
    })
}

fn inputs(mut value: impl FnMut() -> f32) -> Vec<[Vec4; 4]> {
    Vec::from_iter((0..256).map(|_| [(); 4].map(|()| Vec4::from([(); 4].map(|()| value())))))
}

#[test]
fn floats_become_the_integers_that_a_cast_gives_at_every_magnitude() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut inputs = inputs(|| (rng.f32() * 2.0 - 1.0) * 2_f32.powi(rng.i32(-2..=31)));
    // Halves of 65,536 are where the high part rounds up.
    inputs[0][0] = Vec4::new(32_768.0, -32_768.0, 98_304.0, -2_147_483_648.0);
    inputs[1][0] = Vec4::new(-0.999, 0.999, 65_535.996, 2_147_483_520.0);
    let results = evaluate(&["uvec4(ivec4(a))", "uvec4(2.0 * b)", "uvec4(int(c.x), uint(c.y), ivec2(c.zw))"], &inputs);
    for ([a, b, c, _], actual) in inputs.iter().zip(results.chunks(3)) {
        let mixed = c.as_ivec4().as_uvec4().with_y(c.y as u32);
        assert_eq!(
            actual,
            [a.as_ivec4().as_uvec4(), (b * 2.0).as_uvec4(), mixed].map(|it| it.to_array()),
            "{a} {b} {c}"
        );
    }
}

#[test]
fn bytes_are_packed_to_the_nearest_and_unpacked_in_their_order() {
    let mut rng = fastrand::Rng::with_seed(2);
    let inputs = inputs(|| rng.f32() * 1.2 - 0.1);
    let results = evaluate(&["uvec4(packUnorm4x8(a))", "BITS(unpackUnorm4x8(packUnorm4x8(a)))"], &inputs);
    for ([a, ..], actual) in inputs.iter().zip(results.chunks(2)) {
        let bytes = (a.clamp(Vec4::ZERO, Vec4::ONE) * 255.0).map(f32::round_ties_even);
        assert_eq!(actual[0][0].to_le_bytes(), bytes.to_array().map(|it| it as u8), "{a}");
        assert!(Vec4::from(actual[1].map(f32::from_bits)).abs_diff_eq(bytes / 255.0, 2e-7), "{a}");
    }
}

#[test]
fn contracted_arithmetic_keeps_its_signs_and_its_order() {
    type Formula = fn([Vec4; 4]) -> Vec4;
    let cases: [(&str, Formula); 14] = [
        ("a * b + c", |[a, b, c, _]| a * b + c),
        ("a * b - c", |[a, b, c, _]| a * b - c),
        ("c - a * b", |[a, b, c, _]| c - a * b),
        ("a * b - c * d.x", |[a, b, c, d]| a * b - c * d.x),
        ("c - a / (3.0 + b)", |[a, b, c, _]| c - a / (3.0 + b)),
        ("a / (3.0 + b.x) - c", |[a, b, c, _]| a / (3.0 + b.x) - c),
        ("mix(a, b, c)", |[a, b, c, _]| a + (b - a) * c),
        ("vec4(dot(a.xy, b.xy), dot(a, b), length(c.xyz), length(c.w))", |[a, b, c, _]| {
            Vec4::new(a.x * b.x + a.y * b.y, a.dot(b), c.truncate().length(), c.w.abs())
        }),
        ("normalize(a)", |[a, ..]| a.normalize()),
        ("smoothstep(a - 2.0, b + 2.0, 2.0 * c)", |[a, b, c, _]| {
            ((2.0 * c - a + 2.0) / (b - a + 4.0)).map(|it| it.clamp(0.0, 1.0)).map(|it| it * it * (3.0 - 2.0 * it))
        }),
        ("m * a", |[a, b, c, d]| Mat4::from_cols(a, b, c, d) * a),
        ("a * m", |[a, b, c, d]| Mat4::from_cols(a, b, c, d).transpose() * a),
        ("mat2x4(a, b) * c.xy", |[a, b, c, _]| a * c.x + b * c.y),
        ("(c * mat2x4(a, b)).xyxy", |[a, b, c, _]| Vec4::new(c.dot(a), c.dot(b), c.dot(a), c.dot(b))),
    ];
    let mut rng = fastrand::Rng::with_seed(3);
    let (inputs, sources) = (inputs(|| rng.f32() * 2.0 - 1.0), cases.map(|it| format!("BITS({})", it.0)));
    let results = evaluate(&sources.each_ref().map(String::as_str), &inputs);
    for (input, actual) in inputs.iter().zip(results.chunks(cases.len())) {
        for ((source, formula), bits) in cases.iter().zip(actual) {
            let (actual, expected) = (Vec4::from(bits.map(f32::from_bits)), formula(*input));
            assert!(actual.abs_diff_eq(expected, 2e-6), "{source} is {actual}, not {expected}");
        }
    }
}
