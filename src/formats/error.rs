//! What is wrong with a file.

use std::{
    fmt,
    path::{Path, PathBuf},
};

/// A file that cannot be read or written. It displays as `path:line: problem`.
#[derive(Debug)]
pub struct Error {
    path: PathBuf,
    line: Option<usize>,
    problem: String,
}

impl Error {
    /// A problem with the file at `path`.
    pub fn new(path: &Path, problem: impl fmt::Display) -> Self {
        Self { path: path.into(), line: None, problem: problem.to_string() }
    }

    pub(super) fn at(path: &Path, line: usize, problem: impl fmt::Display) -> Self {
        Self { line: Some(line), ..Self::new(path, problem) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        write!(f, "{}{line}: {}", self.path.display(), self.problem)
    }
}

impl std::error::Error for Error {}
