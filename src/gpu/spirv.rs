//! Rewrites a SPIR-V module so that spirq reflects it rightly. The driver gets the original.

use spirq::spirv::Op;

const HEADER_WORDS: usize = 5;

/// spirq gives up on expressions of specialization constants that it cannot evaluate, such as `!FLAG`, so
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
