//! Does for lavapipe what a GPU's own compiler does. Other drivers get the module as it is.
//!
//! lavapipe divides where a GPU multiplies by a reciprocal, which is then shared or folded. On x86-64, Mesa 26 also turns
//! floats into integers one lane at a time, in some 55 instructions where nine will do.

use ash::vk;
use spirq::spirv::{GLOp, Op};

use super::editor::{Editor, Scalar, Type, Value};

/// Which instructions are replaced.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lowering {
    Divisions,
    DivisionsAndConversions,
}

/// Added to a small whole number, it leaves that number in the low bits of the float.
const ONES: f32 = 1.5 * (1 << 23) as f32;
/// The same for the number of times that 65,536 goes into a large one.
const MANY: f32 = ONES * 65536.0;

impl Lowering {
    pub(in crate::gpu) fn for_driver(driver: vk::DriverId, version: u32) -> Option<Self> {
        let converts_by_lane = cfg!(target_arch = "x86_64") && vk::api_version_major(version) >= 26;
        (driver == vk::DriverId::MESA_LLVMPIPE).then_some(if converts_by_lane {
            Self::DivisionsAndConversions
        } else {
            Self::Divisions
        })
    }

    /// None if the module is better left alone.
    pub(in crate::gpu) fn apply(self, words: &[u32]) -> Option<Vec<u32>> {
        Editor::rewrite(words, |editor, op, operands| self.replace(editor, op, operands))
    }

    fn replace(self, editor: &mut Editor, op: Op, operands: &[u32]) -> Option<Value> {
        let (kind, converts) = (editor.type_of(operands[0])?, self == Self::DivisionsAndConversions);
        let (of, float) = (|id| Value(kind, id), |id| Value(Type(Scalar::Float, kind.1), id));
        Some(match (op, &operands[2..]) {
            (Op::FDiv, &[above, below]) => divide(editor, of(above), of(below)),
            (Op::ConvertFToS, &[x]) if converts => convert(editor, float(x), [-2_147_483_648.0, 2_147_483_520.0], kind),
            (Op::ConvertFToU, &[x]) if converts => convert(editor, float(x), [0.0, 4_294_967_040.0], kind),
            (Op::ExtInst, &[set, function, ref arguments @ ..]) if set == editor.glsl => {
                match (GLOp::from_u32(function)?, arguments) {
                    (GLOp::Normalize, &[x]) if kind.1 > 1 => normalize(editor, of(x)),
                    (GLOp::SmoothStep, &[from, to, x]) => smoothstep(editor, of(from), of(to), of(x)),
                    (GLOp::UnpackUnorm4x8, &[x]) => unpack_bytes(editor, x),
                    (GLOp::PackUnorm4x8, &[x]) if converts && kind.0 == Scalar::Uint => pack_bytes(editor, x),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }
}

fn divide(editor: &mut Editor, above: Value, below: Value) -> Value {
    let one = editor.floats(below.0, 1.0);
    let reciprocal = editor.binary(one, Op::FDiv, below);
    editor.binary(above, Op::FMul, reciprocal)
}

fn normalize(editor: &mut Editor, x: Value) -> Value {
    let square = editor.emit(Op::Dot, Type(Scalar::Float, 1), &[x.1, x.1]);
    let scale = editor.call(GLOp::InverseSqrt, &[square]);
    editor.binary(x, Op::VectorTimesScalar, scale)
}

fn smoothstep(editor: &mut Editor, from: Value, to: Value, x: Value) -> Value {
    let [zero, one, two, three] = [0.0, 1.0, 2.0, 3.0].map(|it| editor.floats(x.0, it));
    let [way, span] = [x, to].map(|it| editor.binary(it, Op::FSub, from));
    let share = divide(editor, way, span);
    let share = editor.call(GLOp::FClamp, &[share, zero, one]);
    let [square, twice] = [share, two].map(|it| editor.binary(share, Op::FMul, it));
    let rest = editor.binary(three, Op::FSub, twice);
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

fn pack_bytes(editor: &mut Editor, values: u32) -> Value {
    let values = Value(Type(Scalar::Float, 4), values);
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
