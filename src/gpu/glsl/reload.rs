//! Shader hot reload. A thread watches the files of every shader in use, and compiles those that change. A window
//! takes the results between two frames, and gives them back if its passes no longer fit them.

use std::{
    env, fs,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, Once, Weak},
    thread,
    time::{Duration, SystemTime},
};

use shaderc::IncludeType;

use super::{Source, built_in, included, read};
use crate::gpu::{Shader, lock, shader::Module};

const POLL_INTERVAL: Duration = Duration::from_millis(150);

/// Shaders that have been loaded, and that the thread has yet to take over.
static NEW: Mutex<Vec<Watched>> = Mutex::new(Vec::new());
static STATE: Mutex<State> = Mutex::new(State { compiled: Vec::new(), replaced: Vec::new(), generation: 0 });

/// Each original shader, with what is to stand in for it.
type Replacements = Vec<(Weak<Module>, Option<Shader>)>;

struct State {
    compiled: Replacements,
    /// For each reload that has been applied, what undoes it.
    replaced: Vec<Replacements>,
    generation: u64,
}

struct Watched {
    original: Weak<Module>,
    source: Source,
    /// Empty until the thread has first looked.
    files: Vec<(PathBuf, Stamp)>,
}

type Stamp = Option<(SystemTime, u64)>;

/// The checkout's `shaders/`, unless `SKERRY_SHADERS` names a copy of it.
pub(super) fn folder() -> PathBuf {
    env::var_os("SKERRY_SHADERS").map_or(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders").into(), PathBuf::from)
}

pub(super) fn watch(shader: &Shader, source: Source) {
    let mut new = lock(&NEW);
    // With no window open, nothing else empties it.
    new.retain(|it| it.original.strong_count() > 0);
    new.push(Watched { original: Arc::downgrade(&shader.0), source, files: Vec::new() });
}

/// One that has been edited since the build is compiled now, so that offscreen pictures have it too.
pub(in crate::gpu) fn watch_built_in(shader: &Shader) {
    let source = Source { path: folder().join(&shader.0.name), text: None, define: None };
    let mut watched = Watched { original: Arc::downgrade(&shader.0), source, files: Vec::new() };
    match watched.refresh() {
        Some(Ok(edited)) => *lock(&shader.0.replacement) = Some(edited),
        Some(Err(error)) => tracing::error!("{error}\nthe old shader stays in use"),
        None => {}
    }
    lock(&NEW).push(watched);
}

/// One window's place in the sequence of reloads.
pub(crate) struct Reloader {
    seen: u64,
}

impl Reloader {
    pub fn start() -> Self {
        static THREAD: Once = Once::new();
        THREAD.call_once(|| {
            if let Err(error) = thread::Builder::new().name("shader reload".into()).spawn(keep_watch) {
                tracing::warn!("shaders will not be reloaded: {error}");
            }
        });
        Self { seen: lock(&STATE).generation }
    }

    pub fn is_pending(&self) -> bool {
        let state = lock(&STATE);
        !state.compiled.is_empty() || state.generation != self.seen
    }

    /// Puts in place what has been compiled. Returns whether any shader has changed since the last call.
    pub fn apply(&mut self) -> bool {
        let mut state = lock(&STATE);
        if !state.compiled.is_empty() {
            let undo = swap(std::mem::take(&mut state.compiled));
            state.replaced.push(undo);
            state.generation += 1;
        }
        std::mem::replace(&mut self.seen, state.generation) != state.generation
    }

    /// Takes back the latest reload, if there is one.
    pub fn undo(&mut self) -> bool {
        let mut state = lock(&STATE);
        let undone = state.replaced.pop().map(swap).is_some();
        state.generation += u64::from(undone);
        undone
    }
}

/// Returns what undoes it.
fn swap(replacements: Replacements) -> Replacements {
    let swapped = replacements.into_iter().filter_map(|(original, shader)| {
        let before = std::mem::replace(&mut *lock(&original.upgrade()?.replacement), shader);
        Some((original, before))
    });
    let mut undo: Vec<_> = swapped.collect();
    undo.reverse();
    undo
}

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).ok().and_then(|it| Some((it.modified().ok()?, it.len())))
}

fn keep_watch() {
    let mut all = Vec::new();
    loop {
        all.append(&mut lock(&NEW));
        all.retain(|it| it.original.strong_count() > 0);
        let (mut compiled, mut errors) = (Vec::new(), Vec::new());
        for watched in &mut all {
            match watched.refresh() {
                Some(Ok(shader)) => compiled.push((watched.original.clone(), Some(shader))),
                Some(Err(error)) => errors.push(error),
                None => {}
            }
        }
        // A mistake in an include is the same in every shader that has it.
        if let Some(error) = errors.first() {
            tracing::error!("{error}\nthe old shader stays in use");
        }
        lock(&STATE).compiled.extend(compiled);
        thread::sleep(POLL_INTERVAL);
    }
}

impl Watched {
    /// Compiles it again if one of its files has changed.
    fn refresh(&mut self) -> Option<crate::gpu::Result<Shader>> {
        let is_first_look = self.files.is_empty();
        if !is_first_look && self.files.iter().all(|(path, seen)| stamp(path) == *seen) {
            return None;
        }
        // Before compiling, so that a save in the middle of that is noticed next time.
        self.files = self.dependencies().into_iter().map(|path| (path.clone(), stamp(&path))).collect();
        // At first, all that can be out of date is a built-in file that was edited after the build.
        let is_edited = |path: &Path| built_in(path).is_some_and(|built| read(path).is_ok_and(|now| now != built));
        (!is_first_look || self.files.iter().any(|(path, _)| is_edited(path))).then(|| self.source.compile())
    }

    /// Its own file and all that it includes, under any condition.
    fn dependencies(&self) -> Vec<PathBuf> {
        let (mut files, mut next) = (vec![self.source.path.clone()], 0);
        // Paths with `..` could otherwise grow for ever.
        while let Some(file) = files.get(next).cloned().filter(|_| next < 1000) {
            let text = self.source.text.clone().filter(|_| next == 0).or_else(|| read(&file).ok()).unwrap_or_default();
            for line in text.lines().filter_map(|line| line.trim_start().strip_prefix("#include")) {
                let kind =
                    if line.trim_start().starts_with('<') { IncludeType::Standard } else { IncludeType::Relative };
                let path = line.split(['<', '>', '"']).nth(1).map(|name| included(&file, name, kind));
                files.extend(path.filter(|path| !files.contains(path)));
            }
            next += 1;
        }
        files
    }
}
