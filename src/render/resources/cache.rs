//! Device copies of shared scene data, kept for as long as the scene's own `Arc` lives.

use std::{
    collections::hash_map::Entry,
    sync::{Arc, Weak},
};

use foldhash::HashMap;

pub struct SharedCache<K: ?Sized, V> {
    /// By address, which the weak reference keeps from being reused.
    entries: HashMap<usize, (Weak<K>, V)>,
}

impl<K: ?Sized, V> Default for SharedCache<K, V> {
    fn default() -> Self {
        Self { entries: HashMap::default() }
    }
}

impl<K: ?Sized, V> SharedCache<K, V> {
    pub fn get_or_make<E>(&mut self, key: &Arc<K>, make: impl FnOnce() -> Result<V, E>) -> Result<&mut V, E> {
        Ok(match self.entries.entry(address(key)) {
            Entry::Occupied(entry) => &mut entry.into_mut().1,
            Entry::Vacant(entry) => &mut entry.insert((Arc::downgrade(key), make()?)).1,
        })
    }

    pub fn contains(&self, key: &Arc<K>) -> bool {
        self.entries.contains_key(&address(key))
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.entries.values_mut().map(|(_, value)| value)
    }

    /// Drops the copies of data that nobody holds any more.
    pub fn sweep(&mut self) {
        self.entries.retain(|_, (key, _)| key.strong_count() > 0);
    }
}

pub fn address<K: ?Sized>(of: &Arc<K>) -> usize {
    Arc::as_ptr(of).addr()
}
