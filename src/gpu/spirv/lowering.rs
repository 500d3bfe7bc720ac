//! Does for lavapipe what a GPU's own compiler does. Other drivers get the module as it is.
//!
//! lavapipe divides where a GPU multiplies by a reciprocal, which is then shared or folded, and it contracts nothing. On
//! x86-64, Mesa 26 also turns floats into integers one lane at a time, in some 55 instructions where nine will do.

use ash::vk;
use spirq::spirv::{GLOp, Op};

use super::{
    contraction::{self, Products, dot, fma},
    editor::{Editor, Scalar, Type, Value},
};

/// Which instructions are replaced.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lowering {
    Arithmetic,
    ArithmeticAndConversions,
}

/// Added to a small whole number, it leaves that number in the low bits of the float.
const ONES: f32 = 1.5 * (1 << 23) as f32;
/// The same for the number of times that 65,536 goes into a large one.
const MANY: f32 = ONES * 65536.0;

impl Lowering {
    pub(in crate::gpu) fn for_driver(driver: vk::DriverId, version: u32) -> Option<Self> {
        let converts_by_lane = cfg!(target_arch = "x86_64") && vk::api_version_major(version) >= 26;
        (driver == vk::DriverId::MESA_LLVMPIPE).then_some(if converts_by_lane {
            Self::ArithmeticAndConversions
        } else {
            Self::Arithmetic
        })
    }

    /// None if the module is better left alone.
    pub(in crate::gpu) fn apply(self, words: &[u32]) -> Option<Vec<u32>> {
        let mut products = Products::default();
        Editor::rewrite(words, |editor, op, operands| {
            let [kind, id, operands @ ..] = operands else { return None };
            let kind = editor.type_of(*kind)?;
            match (op, operands) {
                (Op::ExtInst, [set, function, arguments @ ..]) if *set == editor.glsl => {
                    let arguments = arguments.iter().map(|id| editor.value(*id)).collect::<Option<Vec<_>>>()?;
                    self.replace_call(editor, GLOp::from_u32(*function)?, &arguments, kind)
                }
                (Op::ConvertFToS | Op::ConvertFToU, &[x]) if self == Self::ArithmeticAndConversions => {
                    let signed = [-2_147_483_648.0, 2_147_483_520.0];
                    let range = if op == Op::ConvertFToS { signed } else { [0.0, 4_294_967_040.0] };
                    Some(convert(editor, editor.value(x)?, range, kind))
                }
                (_, &[left, right]) => replace_binary(editor, &mut products, Value(kind, *id), left, op, right),
                _ => None,
            }
        })
    }

    fn replace_call(self, editor: &mut Editor, function: GLOp, arguments: &[Value], kind: Type) -> Option<Value> {
        Some(match (function, arguments) {
            (GLOp::FMix, &[from, to, share]) => contraction::mix(editor, from, to, share),
            (GLOp::Length, &[x]) if x.0.1 > 1 => of_square(editor, GLOp::Sqrt, x),
            (GLOp::Normalize, &[x]) if x.0.1 > 1 => {
                let scale = of_square(editor, GLOp::InverseSqrt, x);
                editor.binary(x, Op::VectorTimesScalar, scale)
            }
            (GLOp::SmoothStep, &[from, to, x]) => smoothstep(editor, from, to, x),
            (GLOp::UnpackUnorm4x8, &[x]) if x.0.0 == Scalar::Uint => unpack_bytes(editor, x.1),
            (GLOp::PackUnorm4x8, &[x]) if self == Self::ArithmeticAndConversions && kind.0 == Scalar::Uint => {
                pack_bytes(editor, x)
            }
            _ => return None,
        })
    }
}

fn replace_binary(
    editor: &mut Editor,
    products: &mut Products,
    result: Value,
    left: u32,
    op: Op,
    right: u32,
) -> Option<Value> {
    match (editor.value(left), op, editor.value(right)) {
        (Some(left), Op::FMul | Op::VectorTimesScalar, Some(right)) => {
            products.note(result.1, [left, right]);
            None
        }
        (Some(above), Op::FDiv, Some(below)) => {
            let scale = reciprocal(editor, below);
            products.note(result.1, [above, scale]);
            Some(editor.binary(above, Op::FMul, scale))
        }
        (Some(left), Op::FAdd | Op::FSub, Some(right)) => products.fuse(editor, left, op, right),
        (Some(left), Op::Dot, Some(right)) => Some(dot(editor, left, right)),
        (_, Op::MatrixTimesVector, Some(vector)) => Some(contraction::weighted_sum(editor, left, result.0, vector)),
        (Some(vector), Op::VectorTimesMatrix, _) => {
            Some(contraction::vector_times_matrix(editor, vector, right, result.0))
        }
        _ => None,
    }
}

fn reciprocal(editor: &mut Editor, x: Value) -> Value {
    let one = editor.floats(x.0, 1.0);
    editor.binary(one, Op::FDiv, x)
}

/// A function of the vector's squared length.
fn of_square(editor: &mut Editor, function: GLOp, x: Value) -> Value {
    let square = dot(editor, x, x);
    editor.call(function, &[square])
}

fn smoothstep(editor: &mut Editor, from: Value, to: Value, x: Value) -> Value {
    let [zero, one, less_two, three] = [0.0, 1.0, -2.0, 3.0].map(|it| editor.floats(x.0, it));
    let [way, span] = [x, to].map(|it| editor.binary(it, Op::FSub, from));
    let scale = reciprocal(editor, span);
    let share = editor.binary(way, Op::FMul, scale);
    let share = editor.call(GLOp::FClamp, &[share, zero, one]);
    let (square, rest) = (editor.binary(share, Op::FMul, share), fma(editor, share, less_two, three));
    editor.binary(square, Op::FMul, rest)
}

/// Exact within `range`, and saturates outside it. The high and the low half are each read from the bits of a sum.
fn convert(editor: &mut Editor, x: Value, range: [f32; 2], to: Type) -> Value {
    let [least, most, many, both] = [range[0], range[1], MANY, MANY + ONES].map(|it| editor.floats(x.0, it));
    let clamped = editor.call(GLOp::FClamp, &[x, least, most]);
    let whole = editor.call(GLOp::Trunc, &[clamped]);
    let high = editor.exactly(whole, Op::FAdd, many);
    let taken = editor.exactly(high, Op::FSub, both);
    let low = editor.exactly(whole, Op::FSub, taken);
    let [high, low] = [high, low].map(|it| editor.emit(Op::Bitcast, to, &[it.1]));
    let [sixteen, ones] = [16, ONES.to_bits()].map(|it| editor.splat(to, it));
    let (high, low) = (editor.binary(high, Op::ShiftLeftLogical, sixteen), editor.binary(low, Op::ISub, ones));
    editor.binary(high, Op::IAdd, low)
}

fn unpack_bytes(editor: &mut Editor, word: u32) -> Value {
    let words = editor.emit(Op::CompositeConstruct, Type(Scalar::Uint, 4), &[word; 4]);
    let (shifts, mask) = (editor.constant(Scalar::Uint, &[0, 8, 16, 24]), editor.splat(words.0, 255));
    let shifted = editor.binary(words, Op::ShiftRightLogical, shifts);
    let bytes = editor.binary(shifted, Op::BitwiseAnd, mask);
    let values = editor.emit(Op::ConvertSToF, Type(Scalar::Float, 4), &[bytes.1]);
    let step = editor.floats(values.0, 1.0 / 255.0);
    editor.binary(values, Op::FMul, step)
}

fn pack_bytes(editor: &mut Editor, values: Value) -> Value {
    let [zero, one, most, ones] = [0.0, 1.0, 255.0, ONES].map(|it| editor.floats(values.0, it));
    let clamped = editor.call(GLOp::FClamp, &[values, zero, one]);
    let scaled = editor.exactly(clamped, Op::FMul, most);
    let sums = editor.exactly(scaled, Op::FAdd, ones);
    let words = editor.emit(Op::Bitcast, Type(Scalar::Uint, 4), &[sums.1]);
    let (shifts, mask) = (editor.constant(Scalar::Uint, &[0, 8, 16, 24]), editor.splat(words.0, 255));
    let bytes = editor.binary(words, Op::BitwiseAnd, mask);
    let placed = editor.binary(bytes, Op::ShiftLeftLogical, shifts);
    let [first, rest @ ..] =
        [0, 1, 2, 3].map(|at| editor.emit(Op::CompositeExtract, Type(Scalar::Uint, 1), &[placed.1, at]));
    rest.into_iter().fold(first, |all, byte| editor.binary(all, Op::BitwiseOr, byte))
}

#[test]
fn only_lavapipe_gets_lowered_shaders() {
    let of = |driver, major| Lowering::for_driver(driver, vk::make_api_version(0, major, 2, 3));
    for driver in [vk::DriverId::MESA_RADV, vk::DriverId::NVIDIA_PROPRIETARY, vk::DriverId::GOOGLE_SWIFTSHADER] {
        assert_eq!(of(driver, 26), None);
    }
    assert_eq!(of(vk::DriverId::MESA_LLVMPIPE, 22), Some(Lowering::Arithmetic));
    let converts = of(vk::DriverId::MESA_LLVMPIPE, 26) == Some(Lowering::ArithmeticAndConversions);
    assert_eq!(converts, cfg!(target_arch = "x86_64"));
}
