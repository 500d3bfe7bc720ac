//! Keeps pipelines, and builds them on first use or ahead of it.

use std::{
    collections::hash_map::Entry,
    sync::{Arc, Mutex},
    thread::{self, JoinHandle},
};

use ash::vk;
use foldhash::{HashMap, HashSet};

use super::{
    CompiledPipeline, Device, Pipeline, PipelineKey, Program, Result, lock,
    owned::Owned,
    pipeline::{Linked, build},
};

pub(crate) struct Pipelines {
    store: Arc<Store>,
    /// Those that frames have asked for, to be found again without a lock.
    used: HashMap<PipelineKey, Pipeline>,
    waited_for: usize,
    builder: Option<JoinHandle<()>>,
}

/// What the thread that builds ahead shares.
struct Store {
    device: Arc<Device>,
    programs: Mutex<HashMap<Program, Arc<Linked>>>,
    built: Mutex<HashMap<PipelineKey, (Pipeline, Owned<vk::Pipeline>)>>,
    to_build: Mutex<Vec<PipelineKey>>,
}

impl Pipelines {
    /// The push-constant space that every device has.
    pub const MAX_CONSTANT_BYTES: usize = 128;

    pub fn new(device: &Arc<Device>) -> Self {
        let (programs, built, to_build) = Default::default();
        let store = Arc::new(Store { device: device.clone(), programs, built, to_build });
        Self { store, used: HashMap::default(), waited_for: 0, builder: None }
    }

    /// How many a frame has had to wait for.
    pub fn waited_for(&self) -> usize {
        self.waited_for
    }

    pub fn get(&mut self, key: &PipelineKey) -> Result<Pipeline> {
        if let Some(pipeline) = self.used.get(key) {
            return Ok(*pipeline);
        }
        let (pipeline, is_new) = self.store.get(key)?;
        self.waited_for += usize::from(is_new);
        self.used.insert(key.clone(), pipeline);
        Ok(pipeline)
    }

    /// Builds it unless that has been done, and asks the driver about it.
    pub fn describe(&self, key: &PipelineKey) -> Result<CompiledPipeline> {
        CompiledPipeline::of(&self.store.device, key, self.store.get(key)?.0.raw)
    }

    /// Builds on every core those that a frame is about to wait for. Errors are left for [`Self::get`].
    #[allow(clippy::mutable_key_type, reason = "a shader is hashed by its address")]
    pub fn build_now(&mut self, keys: Vec<PipelineKey>) {
        let missing: HashSet<_> = keys.into_iter().filter(|key| !lock(&self.store.built).contains_key(key)).collect();
        if missing.len() < 2 {
            return;
        }
        let threads = thread::available_parallelism().map_or(1, usize::from).min(missing.len());
        let (store, queue) = (&self.store, Mutex::new(missing.into_iter()));
        let build =
            || std::iter::from_fn(|| lock(&queue).next()).filter(|key| store.get(key).is_ok_and(|it| it.1)).count();
        self.waited_for += thread::scope(|scope| {
            let spawn = |_| thread::Builder::new().name("pipelines".into()).spawn_scoped(scope, build).ok();
            let others: Vec<_> = (1..threads).filter_map(spawn).collect();
            build() + others.into_iter().filter_map(|other| other.join().ok()).sum::<usize>()
        });
    }

    /// A pipeline that cannot be built is left for the frame that needs it to report.
    pub fn build_ahead(&mut self, keys: Vec<PipelineKey>) {
        self.stop_building();
        *lock(&self.store.to_build) = keys;
        let store = self.store.clone();
        let next = |store: &Store| lock(&store.to_build).pop();
        let build = move || {
            std::iter::from_fn(|| next(&store)).for_each(|key| drop(store.get(&key)));
            // Now, since a program that is killed never drops its device.
            store.device.pipeline_cache.iter().for_each(|cache| _ = cache.save(&store.device.raw));
        };
        self.builder = thread::Builder::new().name("pipelines".into()).spawn(build).ok();
    }

    /// How many are still waiting to be built ahead, or are being built.
    pub fn left_to_build(&self) -> usize {
        lock(&self.store.to_build).len() + usize::from(self.builder.as_ref().is_some_and(|it| !it.is_finished()))
    }

    fn stop_building(&mut self) {
        lock(&self.store.to_build).clear();
        // If it has panicked, it has said so.
        let _ = self.builder.take().map(JoinHandle::join);
    }
}

impl Drop for Pipelines {
    fn drop(&mut self) {
        self.stop_building();
    }
}

impl Store {
    /// Also returns whether it had to be built. No lock is held meanwhile; if both threads build it, the first counts.
    fn get(&self, key: &PipelineKey) -> Result<(Pipeline, bool)> {
        if let Some((pipeline, _)) = lock(&self.built).get(key) {
            return Ok((*pipeline, false));
        }
        let linked = match lock(&self.programs).entry(key.program.clone()) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place) => place.insert(Arc::new(Linked::new(&self.device, &key.program)?)).clone(),
        };
        let owned = build(&self.device, key, &linked)?;
        let set_layouts = linked.set_layouts.each_ref().map(|layout| layout.raw);
        let pipeline = Pipeline { raw: owned.raw, layout: linked.layout.raw, set_layouts };
        Ok((lock(&self.built).entry(key.clone()).or_insert((pipeline, owned)).0, true))
    }
}
