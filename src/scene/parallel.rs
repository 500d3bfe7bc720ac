//! Spreads independent pieces of work over the cores.

use std::{
    panic,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread,
};

pub fn join<A: Send, B>(one: impl FnOnce() -> A + Send, other: impl FnOnce() -> B) -> (A, B) {
    thread::scope(|scope| {
        let (one, other) = (scope.spawn(one), other());
        (one.join().unwrap_or_else(|cause| panic::resume_unwind(cause)), other)
    })
}

/// The results in the order of `items`, or the error of the first that fails. A failure leaves later items undone.
pub fn map<T: Sync, R: Send, E: Send>(items: &[T], work: impl Fn(&T) -> Result<R, E> + Sync) -> Result<Vec<R>, E> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|index| *index < items.len());
        taken.map(|index| (index, work(&items[index]).inspect_err(|_| next.store(items.len(), Relaxed)))).collect()
    };
    // Counting the cores reads files.
    let threads = if items.len() < 2 { 1 } else { thread::available_parallelism().map_or(1, usize::from) };
    let mut results = thread::scope(|scope| {
        let others: Vec<_> = (1..threads.min(items.len())).map(|_| scope.spawn(worker)).collect();
        let mut results: Vec<_> = worker();
        results.extend(others.into_iter().flat_map(|it| it.join().unwrap_or_else(|cause| panic::resume_unwind(cause))));
        results
    });
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

#[test]
fn a_map_keeps_its_order_and_gives_the_first_failure() {
    for length in [0, 1, 1000] {
        let items = Vec::from_iter(0..length);
        assert_eq!(map(&items, |item| Ok::<_, ()>(item * 3)), Ok(Vec::from_iter((0..length).map(|item| item * 3))));
    }
    assert_eq!(map(&Vec::from_iter(0..1000), |item| if *item < 700 { Ok(()) } else { Err(*item) }), Err(700));
}
