//! Rewrites a SPIR-V module for tools that would misread it, and for a driver that would run it slowly.

mod contraction;
mod editor;
mod lowering;

use spirq::spirv::Op;

pub(crate) use self::lowering::Lowering;

const HEADER_WORDS: usize = 5;
/// The header's word that all ids are below.
const ID_BOUND: usize = 3;

/// Each with its first word. None if the module is cut short.
fn instructions(words: &[u32]) -> Option<Vec<(Option<Op>, &[u32])>> {
    let (mut rest, mut all) = (words.get(HEADER_WORDS..)?, Vec::new());
    while let Some(first) = rest.first() {
        all.push((Op::from_u32(first & 0xffff), rest.split_off(..(first >> 16).max(1) as usize)?));
    }
    Some(all)
}

/// For spirq. It gives up on expressions of specialization constants that it cannot evaluate, such as `!FLAG`, so
/// they are dropped. And it counts a variable as used only if it is loaded or stored, so image atomics,
/// `.length()` and passing a sampler to a function each get a load beside them. None if it is cut short.
pub(super) fn for_reflection(words: &[u32]) -> Option<Vec<u32>> {
    let mut rewritten = words.get(..HEADER_WORDS)?.to_vec();
    for (op, instruction) in instructions(words)? {
        let pointers = match op {
            Some(Op::SpecConstantOp) => continue,
            Some(Op::ImageTexelPointer | Op::ArrayLength) => instruction.get(3..4),
            Some(Op::FunctionCall) => instruction.get(4..),
            _ => None,
        };
        rewritten.extend(instruction);
        for &pointer in pointers.unwrap_or_default() {
            rewritten.extend([4 << 16 | Op::Load as u32, instruction[1], instruction[2], pointer]);
        }
    }
    Some(rewritten)
}

/// Synchronization validation takes stores to one buffer from two draws for a race, even atomic stores to different
/// words, but lets exchanges pass. So for it each atomic store into a buffer becomes an exchange.
pub(super) fn for_validation(words: &[u32]) -> Option<Vec<u32>> {
    // From a pointer to its type, and from that to the type that it points to.
    let (mut rewritten, mut types) = (words.get(..HEADER_WORDS)?.to_vec(), foldhash::HashMap::default());
    for (op, instruction) in instructions(words)? {
        match (op, instruction) {
            (Some(Op::TypePointer), &[_, id, _, of]) | (Some(Op::AccessChain), &[_, of, id, ..]) => {
                _ = types.insert(id, of)
            }
            (Some(Op::AtomicStore), [_, operands @ ..])
                if let Some(kind) = operands.first().and_then(|pointer| types.get(types.get(pointer)?)) =>
            {
                rewritten.extend([7 << 16 | Op::AtomicExchange as u32, *kind, rewritten[ID_BOUND]]);
                rewritten.extend(operands);
                rewritten[ID_BOUND] += 1;
                continue;
            }
            _ => {}
        }
        rewritten.extend(instruction);
    }
    Some(rewritten)
}
