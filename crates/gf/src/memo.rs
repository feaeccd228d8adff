//! Remembering a few values that are slow to build, such as the tables of a field, so that
//! callers may ask for the same field again and again. The oldest are dropped, to bound memory.

use std::sync::{Mutex, PoisonError};

const CAPACITY: usize = 32;

/// The values most recently built, by key.
pub(crate) struct Memo<K, V>(Mutex<Vec<(K, V)>>);

impl<K: PartialEq, V: Clone> Memo<K, V> {
    pub(crate) const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// The value for `key`, which is built if it is not known. The lock is held meanwhile, so that
    /// two threads do not build the same tables; `build` must therefore not ask this memo.
    pub(crate) fn get(&self, key: K, build: impl FnOnce() -> V) -> V {
        // A panic in `build` leaves every entry whole.
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, value)) = entries.iter().find(|(known, _)| *known == key) {
            return value.clone();
        }
        entries.truncate(CAPACITY - 1);
        entries.insert(0, (key, build()));
        entries[0].1.clone()
    }
}
