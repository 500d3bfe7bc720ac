//! Replaces instructions of a SPIR-V module with others, and declares the types and constants that those need.

use foldhash::HashMap;
use spirq::spirv::{Decoration, GLOp, Op};

use super::{HEADER_WORDS, ID_BOUND, instructions};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scalar {
    Float,
    Int,
    Uint,
}

/// A scalar or a vector, of 32-bit components.
#[derive(Clone, Copy)]
pub(super) struct Type(pub Scalar, pub u32);

/// An id, with the type of what it stands for.
#[derive(Clone, Copy)]
pub(super) struct Value(pub Type, pub u32);

#[derive(Default)]
pub(super) struct Editor {
    bound: u32,
    /// The import of `GLSL.std.450`.
    pub glsl: u32,
    types: HashMap<u32, Type>,
    /// The type of each scalar and vector so far.
    values: HashMap<u32, Type>,
    /// The id of each type and constant, by its instruction without that id.
    declared: HashMap<Vec<u32>, u32>,
    /// The module in three parts, each of which may grow: up to its types, up to its functions, and the rest.
    annotations: Vec<u32>,
    declarations: Vec<u32>,
    functions: Vec<u32>,
}

impl Editor {
    /// `replace` is given each instruction of the functions, and returns the value to stand for its result, if any.
    /// None if the module is cut short, or has decoration groups or floats of other widths.
    pub fn rewrite(words: &[u32], mut replace: impl FnMut(&mut Self, Op, &[u32]) -> Option<Value>) -> Option<Vec<u32>> {
        let (header, mut editor) = (words.get(..HEADER_WORDS)?, Self::default());
        (editor.bound, editor.annotations) = (header[ID_BOUND], header.to_vec());
        let mut decorated = foldhash::HashSet::default();
        for (op, instruction) in instructions(words)? {
            // Only an instruction with a result starts with a type.
            if let Some((kind, id)) = instruction.get(1).and_then(|kind| editor.type_of(*kind)).zip(instruction.get(2))
            {
                editor.values.insert(*id, kind);
            }
            if op == Some(Op::Function) || !editor.functions.is_empty() {
                // A decoration such as `precise` is of that very instruction.
                let id = instruction.get(2).filter(|id| !decorated.contains(*id) && editor.glsl != 0);
                match op.zip(id).and_then(|(op, _)| replace(&mut editor, op, &instruction[1..])) {
                    Some(value) => {
                        append(&mut editor.functions, Op::CopyObject, &[instruction[1], instruction[2], value.1])
                    }
                    None => editor.functions.extend(instruction),
                }
                continue;
            }
            if let (Some(Op::Decorate), [_, id, ..]) = (op, instruction) {
                decorated.insert(*id);
            }
            editor.note(op, instruction)?;
            let is_type = (Op::TypeVoid as u32..=Op::TypeForwardPointer as u32).contains(&(instruction[0] & 0xffff));
            let has_begun = is_type || matches!(op, Some(Op::Line | Op::NoLine)) || !editor.declarations.is_empty();
            if has_begun { &mut editor.declarations } else { &mut editor.annotations }.extend(instruction);
        }
        editor.annotations[ID_BOUND] = editor.bound;
        Some([editor.annotations, editor.declarations, editor.functions].concat())
    }

    fn note(&mut self, op: Option<Op>, instruction: &[u32]) -> Option<()> {
        let known = match (op, instruction) {
            (Some(Op::ExtInstImport), [_, id, name @ ..])
                if bytemuck::cast_slice(name).starts_with(b"GLSL.std.450\0") =>
            {
                self.glsl = *id;
                None
            }
            (Some(Op::Constant), &[_, kind, id, bits]) => {
                self.declared.entry(vec![Op::Constant as u32, kind, bits]).or_insert(id);
                None
            }
            (Some(Op::TypeFloat), [_, _, 32]) => Some(Type(Scalar::Float, 1)),
            (Some(Op::TypeFloat | Op::DecorationGroup), _) => return None,
            (Some(Op::TypeInt), [_, _, 32, sign]) => Some(Type(if *sign == 1 { Scalar::Int } else { Scalar::Uint }, 1)),
            (Some(Op::TypeVector), [_, _, of, count]) => self.types.get(of).map(|it| Type(it.0, *count)),
            _ => None,
        };
        if let Some(known) = known {
            self.types.insert(instruction[1], known);
            self.declared.insert([&[instruction[0] & 0xffff], &instruction[2..]].concat(), instruction[1]);
        }
        Some(())
    }

    pub fn type_of(&self, id: u32) -> Option<Type> {
        self.types.get(&id).copied()
    }

    pub fn value(&self, id: u32) -> Option<Value> {
        self.values.get(&id).map(|kind| Value(*kind, id))
    }

    fn fresh_id(&mut self) -> u32 {
        self.bound += 1;
        self.bound - 1
    }

    /// The id goes after the first `before` operands.
    fn declare(&mut self, op: Op, before: usize, operands: &[u32]) -> u32 {
        let key = [&[op as u32], operands].concat();
        if let Some(id) = self.declared.get(&key) {
            return *id;
        }
        let id = self.fresh_id();
        append(&mut self.declarations, op, &[&operands[..before], &[id], &operands[before..]].concat());
        self.declared.insert(key, id);
        id
    }

    fn type_id(&mut self, Type(scalar, count): Type) -> u32 {
        let id = match scalar {
            Scalar::Float => self.declare(Op::TypeFloat, 0, &[32]),
            _ => self.declare(Op::TypeInt, 0, &[32, u32::from(scalar == Scalar::Int)]),
        };
        if count == 1 { id } else { self.declare(Op::TypeVector, 0, &[id, count]) }
    }

    /// A constant with these bits in its components.
    pub fn constant(&mut self, scalar: Scalar, bits: &[u32]) -> Value {
        let (kind, component) = (Type(scalar, bits.len() as u32), self.type_id(Type(scalar, 1)));
        let mut ids: Vec<_> = bits.iter().map(|bits| self.declare(Op::Constant, 1, &[component, *bits])).collect();
        if let [id] = ids[..] {
            return Value(kind, id);
        }
        ids.insert(0, self.type_id(kind));
        Value(kind, self.declare(Op::ConstantComposite, 1, &ids))
    }

    pub fn splat(&mut self, Type(scalar, count): Type, bits: u32) -> Value {
        self.constant(scalar, &vec![bits; count as usize])
    }

    pub fn floats(&mut self, kind: Type, value: f32) -> Value {
        self.splat(kind, value.to_bits())
    }

    pub fn emit(&mut self, op: Op, kind: Type, operands: &[u32]) -> Value {
        let head = [self.type_id(kind), self.fresh_id()];
        append(&mut self.functions, op, &[&head, operands].concat());
        Value(kind, head[1])
    }

    /// The result has the type of `left`.
    pub fn binary(&mut self, left: Value, op: Op, right: Value) -> Value {
        self.emit(op, left.0, &[left.1, right.1])
    }

    /// The same, where the driver must round just as it is written.
    pub fn exactly(&mut self, left: Value, op: Op, right: Value) -> Value {
        let result = self.binary(left, op, right);
        append(&mut self.annotations, Op::Decorate, &[result.1, Decoration::NoContraction as u32]);
        result
    }

    /// The result has the type of the first argument.
    pub fn call(&mut self, function: GLOp, arguments: &[Value]) -> Value {
        let operands: Vec<_> =
            [self.glsl, function as u32].into_iter().chain(arguments.iter().map(|it| it.1)).collect();
        self.emit(Op::ExtInst, arguments[0].0, &operands)
    }
}

fn append(words: &mut Vec<u32>, op: Op, operands: &[u32]) {
    words.push((operands.len() as u32 + 1) << 16 | op as u32);
    words.extend(operands);
}
