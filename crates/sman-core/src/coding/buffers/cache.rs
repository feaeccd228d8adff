//! Remembering what was prepared for a set of columns, since most chunks of a round share theirs.

use std::sync::{Arc, Mutex, OnceLock};

const CAPACITY: usize = 4;

/// The last few values. Each is prepared once, outside the lock.
#[derive(Debug)]
pub(super) struct Cache<T>(Mutex<Vec<Entry<T>>>);

#[derive(Debug)]
struct Entry<T> {
    /// The columns, and any other numbers that the value depends on.
    key: Vec<usize>,
    value: Arc<OnceLock<Arc<T>>>,
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Cache<T> {
    pub(super) fn get(&self, key: &[usize], prepare: impl FnOnce() -> T) -> Arc<T> {
        let value = self.move_to_front(key);
        Arc::clone(value.get_or_init(|| Arc::new(prepare())))
    }

    fn move_to_front(&self, key: &[usize]) -> Arc<OnceLock<Arc<T>>> {
        let mut entries = self.0.lock().expect("nothing panics under the lock");
        let entry = match entries.iter().position(|entry| entry.key == key) {
            Some(place) => entries.remove(place),
            None => Entry {
                key: key.to_vec(),
                value: Arc::default(),
            },
        };
        entries.truncate(CAPACITY - 1);
        entries.insert(0, entry);
        Arc::clone(&entries[0].value)
    }
}
