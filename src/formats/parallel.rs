//! Spreads independent pieces of a load over the cores.

use std::{
    panic,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread,
};

use super::Error;

/// The results in the order of `items`, or the error of the first that fails. A failure leaves later items undone.
pub(super) fn map<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|index| *index < items.len());
        taken.map(|index| (index, work(&items[index]).inspect_err(|_| next.store(items.len(), Relaxed)))).collect()
    };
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
