//! Lets another thread watch a load, and call it off.

use std::{
    ops::Range,
    path::Path,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use super::Error;

/// Lets another thread watch a load, and call it off. Clones share it.
#[derive(Clone, Default)]
pub struct Progress(Arc<Mutex<ProgressState>>);

/// How far a load has come.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ProgressState {
    /// The name of the file that is being read.
    pub file: String,
    /// Of that file, from 0 to 1.
    pub share: f32,
    /// Whether [`Progress::cancel`] has been called.
    pub is_cancelled: bool,
}

impl Progress {
    fn lock(&self) -> MutexGuard<'_, ProgressState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// How far the load has come.
    pub fn state(&self) -> ProgressState {
        self.lock().clone()
    }

    /// Makes the load fail at its next step.
    pub fn cancel(&self) {
        self.lock().is_cancelled = true;
    }

    /// Notes that `done` of `total` is done in a stage that spans `stage` of the file's work. Fails once cancelled.
    pub(super) fn report(&self, path: &Path, stage: Range<f32>, done: usize, total: usize) -> Result<(), Error> {
        let mut state = self.lock();
        state.file = path.file_name().unwrap_or_default().to_string_lossy().into();
        state.share = stage.start + (stage.end - stage.start) * done as f32 / total.max(1) as f32;
        if state.is_cancelled { Err(Error::new(path, "loading was cancelled")) } else { Ok(()) }
    }
}
