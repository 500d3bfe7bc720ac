//! Spreads the preparing of a large upload over two threads.

use std::{panic, thread};

pub fn join<A: Send, B>(one: impl FnOnce() -> A + Send, other: impl FnOnce() -> B) -> (A, B) {
    thread::scope(|scope| {
        let (one, other) = (scope.spawn(one), other());
        (one.join().unwrap_or_else(|cause| panic::resume_unwind(cause)), other)
    })
}
