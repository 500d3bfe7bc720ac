//! Contracts products and sums into fused multiply-adds (FMA), which lavapipe uses only where a shader asks for them.

use foldhash::HashMap;
use spirq::spirv::{GLOp, Op};

use super::editor::{Editor, Scalar, Type, Value};

const FLOAT: Type = Type(Scalar::Float, 1);

/// The factors of each product so far, by its id.
#[derive(Default)]
pub(super) struct Products(HashMap<u32, [Value; 2]>);

impl Products {
    pub fn note(&mut self, id: u32, factors: [Value; 2]) {
        self.0.insert(id, factors);
    }

    /// None unless either side is a product.
    pub fn fuse(&self, editor: &mut Editor, left: Value, op: Op, right: Value) -> Option<Value> {
        let mut signed = |it: Value| if op == Op::FSub { editor.emit(Op::FNegate, it.0, &[it.1]) } else { it };
        if let Some(&[one, other]) = self.0.get(&right.1) {
            let one = signed(one);
            return Some(fma(editor, one, other, left));
        }
        let &[one, other] = self.0.get(&left.1)?;
        let addend = signed(right);
        Some(fma(editor, one, other, addend))
    }
}

/// `other` may be a scalar beside vectors.
pub(super) fn fma(editor: &mut Editor, one: Value, mut other: Value, addend: Value) -> Value {
    if other.0.1 != one.0.1 {
        other = editor.emit(Op::CompositeConstruct, one.0, &vec![other.1; one.0.1 as usize]);
    }
    editor.call(GLOp::Fma, &[one, other, addend])
}

/// Exact at both ends.
pub(super) fn mix(editor: &mut Editor, from: Value, to: Value, share: Value) -> Value {
    let less = editor.emit(Op::FNegate, share.0, &[share.1]);
    let rest = fma(editor, from, less, from);
    fma(editor, to, share, rest)
}

/// The sum of the parts of `whole`, which are of the type `part`, each times its component of `weights`.
pub(super) fn weighted_sum(editor: &mut Editor, whole: u32, part: Type, weights: Value) -> Value {
    let term = |editor: &mut Editor, at| {
        [(part, whole), (FLOAT, weights.1)].map(|(kind, of)| editor.emit(Op::CompositeExtract, kind, &[of, at]))
    };
    let [first, weight] = term(editor, 0);
    let first = editor.binary(first, if part.1 == 1 { Op::FMul } else { Op::VectorTimesScalar }, weight);
    (1..weights.0.1).fold(first, |sum, at| {
        let [next, weight] = term(editor, at);
        fma(editor, next, weight, sum)
    })
}

pub(super) fn dot(editor: &mut Editor, one: Value, other: Value) -> Value {
    weighted_sum(editor, one.1, FLOAT, other)
}

pub(super) fn vector_times_matrix(editor: &mut Editor, vector: Value, matrix: u32, result: Type) -> Value {
    let component = |at| {
        let column = editor.emit(Op::CompositeExtract, vector.0, &[matrix, at]);
        dot(editor, vector, column).1
    };
    let components = Vec::from_iter((0..result.1).map(component));
    editor.emit(Op::CompositeConstruct, result, &components)
}
