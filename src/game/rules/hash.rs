//! The state hash: 64-bit FNV-1a (Fowler, Noll and Vo) of the state in postcard's wire format.
//!
//! That format is specified and the same on every platform. It holds each field in order, floats bit for bit, and no
//! names. `Serialize` is derived, so a new field is hashed, or does not compile until it is marked as skipped.

use fastrand::Rng;
use serde::{Serialize, Serializer};

const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const PRIME: u64 = 0x100_0000_01b3;

pub fn of(value: &impl Serialize) -> u64 {
    let bytes = postcard::to_allocvec(value).expect("every list in the state knows its length");
    bytes.into_iter().fold(OFFSET_BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
}

pub fn rng_state<S: Serializer>(rng: &Rng, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_u64(rng.get_seed())
}
