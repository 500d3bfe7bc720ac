//! Rewrites a SPIR-V module for tools that would misread it. Without validation, the driver gets the original.

use spirq::spirv::Op;

const HEADER_WORDS: usize = 5;

/// For spirq. It gives up on expressions of specialization constants that it cannot evaluate, such as `!FLAG`, so
/// they are dropped. And it counts a variable as used only if it is loaded or stored, so image atomics,
/// `.length()` and passing a sampler to a function each get a load beside them. None if it is cut short.
pub(super) fn for_reflection(words: &[u32]) -> Option<Vec<u32>> {
    let (header, mut rest) = words.split_at_checked(HEADER_WORDS)?;
    let mut rewritten = header.to_vec();
    while let Some(first) = rest.first() {
        let (instruction, after) = rest.split_at_checked((first >> 16).max(1) as usize)?;
        rest = after;
        let pointers = match Op::from_u32(first & 0xffff) {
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
    const ID_BOUND: usize = 3;
    let (header, mut rest) = words.split_at_checked(HEADER_WORDS)?;
    // From a pointer to its type, and from that to the type that it points to.
    let (mut rewritten, mut types) = (header.to_vec(), foldhash::HashMap::default());
    while let Some(first) = rest.first() {
        let (instruction, after) = rest.split_at_checked((first >> 16).max(1) as usize)?;
        rest = after;
        match (Op::from_u32(first & 0xffff), instruction) {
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
