//! What the process has taken of memory and of the processors. Both are known on Linux only.

use std::{collections::HashMap, fs, path::PathBuf, time::Duration};

/// The peak resident set in MiB.
pub fn peak_rss_mb() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kib: u64 = line.split_whitespace().next()?.parse().ok()?;
    Some(kib / 1024)
}

/// Each thread's processor time so far, in nanoseconds. Unlike the wall clock, it leaves out other programs' turns.
pub struct ThreadTimes(HashMap<PathBuf, u64>);

impl ThreadTimes {
    pub fn now() -> Self {
        let threads = fs::read_dir("/proc/self/task").into_iter().flatten().flatten();
        let times = threads.filter_map(|thread| {
            let text = fs::read_to_string(thread.path().join("schedstat")).ok()?;
            Some((thread.path(), text.split_whitespace().next()?.parse().ok()?))
        });
        Self(times.collect())
    }

    pub fn since(&self, earlier: &Self) -> Vec<Duration> {
        let before = |thread| earlier.0.get(thread).copied().unwrap_or(0);
        self.0.iter().map(|(thread, time)| Duration::from_nanos(time.saturating_sub(before(thread)))).collect()
    }
}
