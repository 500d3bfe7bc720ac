//! Progress bars on standard error. They show only on a terminal.

use std::{
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::formats::Library;

/// Reading that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(250);

pub fn bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {bar:32} {percent:>3}% {elapsed}").expect("the template is valid");
    ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear)
}

pub fn while_reading<T>(read: impl FnOnce(&mut Library) -> T) -> T {
    let mut library = Library::default();
    let (progress, (running, ended)) = (library.files.progress.clone(), mpsc::channel::<()>());
    thread::scope(|scope| {
        scope.spawn(move || {
            let mut shown = None;
            while ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                let (bar, state) = (shown.get_or_insert_with(|| bar(100)), progress.state());
                bar.set_position((state.share * 100.0) as u64);
                bar.set_message(state.file);
            }
        });
        let _until_done = running;
        read(&mut library)
    })
}
