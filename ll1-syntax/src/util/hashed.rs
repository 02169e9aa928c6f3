//! Hash maps with little generic code, for the reason that `sorted` gives. They keep the order in which
//! their keys came.

use std::borrow::Borrow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Index;

use ll1_runtime::__internal::Map;

#[derive(Clone)]
pub struct HashMap<K, V> {
    entries: Vec<(K, V)>,
    /// By a hash, and the number of earlier keys with that hash: a place in `entries`.
    places: Map,
}

#[derive(Clone)]
pub struct HashSet<K>(HashMap<K, ()>);

struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        let mut rest = bytes;
        while let Some((word, after)) = rest.split_first_chunk() {
            self.write_u64(u64::from_le_bytes(*word));
            rest = after;
        }
        for &byte in rest {
            self.write_u64(byte.into());
        }
    }

    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// The place of the key with this `hash` that `is_at` knows, or else what it would have in `places`.
fn search(places: &Map, hash: u64, is_at: &dyn Fn(usize) -> bool) -> Result<usize, (u64, u64)> {
    let mut slot = (hash, 0);
    while let Some(place) = places.get(slot) {
        if is_at(place as usize) {
            return Ok(place as usize);
        }
        slot.1 += 1;
    }
    Err(slot)
}

/// Enters `place` in `places`, and gives it back.
fn note(places: &mut Map, slot: (u64, u64), place: usize) -> usize {
    places.insert(slot, place as u32);
    place
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for HashMap<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.entries.fmt(f)
    }
}

impl<K, V> Default for HashMap<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), places: Map::default() }
    }
}

impl<K: Hash + Eq, V> HashMap<K, V> {
    fn find<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Result<usize, (u64, u64)>
    where
        K: Borrow<Q>,
    {
        let mut mixer = Mixer(0x243f_6a88_85a3_08d3);
        key.hash(&mut mixer);
        search(&self.places, mixer.0, &|place| self.entries[place].0.borrow() == key)
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        match self.find(key) {
            Ok(place) => Some(&self.entries[place].1),
            Err(_) => None,
        }
    }

    /// `key` as the map has it, and its value.
    pub fn entry<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&(K, V)>
    where
        K: Borrow<Q>,
    {
        self.entries.get(self.find(key).ok()?)
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(key).is_ok()
    }

    /// Gives the value that `key` had before.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.find(&key) {
            Ok(place) => return Some(std::mem::replace(&mut self.entries[place].1, value)),
            Err(slot) => note(&mut self.places, slot, self.entries.len()),
        };
        self.entries.push((key, value));
        None
    }

    /// The value of `key`, which `make` gives if there is none yet.
    pub fn get_or(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        let place = match self.find(&key) {
            Ok(place) => place,
            Err(slot) => {
                let value = make(&key);
                self.entries.push((key, value));
                note(&mut self.places, slot, self.entries.len() - 1)
            }
        };
        &mut self.entries[place].1
    }
}

impl<K, V> std::ops::Deref for HashMap<K, V> {
    type Target = [(K, V)];

    fn deref(&self) -> &[(K, V)] {
        &self.entries
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> Index<&Q> for HashMap<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for HashMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        map.extend(entries);
        map
    }
}

impl<K: Hash + Eq, V> Extend<(K, V)> for HashMap<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K> Default for HashSet<K> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<K: Hash + Eq> HashSet<K> {
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.0.contains_key(key)
    }

    /// Returns whether `key` is new.
    pub fn insert(&mut self, key: K) -> bool {
        self.0.insert(key, ()).is_none()
    }

    pub fn iter(&self) -> impl Iterator<Item = &K> {
        self.0.iter().map(|entry| &entry.0)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<K: Hash + Eq> Extend<K> for HashSet<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        for key in keys {
            self.insert(key);
        }
    }
}

impl<K: Hash + Eq> FromIterator<K> for HashSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Self::default();
        set.extend(keys);
        set
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Has the hash of all others with the same last digit.
    #[derive(PartialEq, Eq)]
    struct Clashing(usize);

    impl Hash for Clashing {
        fn hash<H: Hasher>(&self, state: &mut H) {
            state.write_usize(self.0 % 10);
        }
    }

    #[test]
    fn keys_with_one_hash_stay_apart_and_in_order() {
        let mut map = HashMap::from_iter((0..200).map(|n| (Clashing(n), n)));
        assert_eq!(map.insert(Clashing(57), 0), Some(57));
        assert_eq!(*map.get_or(Clashing(67), |_| 0), 67);
        assert_eq!(*map.get_or(Clashing(200), |_| 1), 1);
        assert_eq!((map[&Clashing(57)], map.get(&Clashing(207))), (0, None));
        assert!(map.iter().map(|entry| entry.0.0).eq(0..=200));
    }
}
