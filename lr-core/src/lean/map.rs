//! An ordered map and set, which only grow.

use std::borrow::Borrow;

use super::ranking::{Gap, Ranking};

#[derive(Clone, Debug)]
pub struct Map<K, V> {
    /// In the order of their insertion.
    entries: Vec<(K, V)>,
    ranking: Ranking,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            ranking: Ranking::default(),
        }
    }
}

impl<K: Ord, V> Map<K, V> {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        match self.find(key) {
            Ok(entry) => Some(&self.entries[entry].1),
            Err(_) => None,
        }
    }

    /// Whether the key is new. If not, it keeps the value that it has.
    pub fn insert(&mut self, key: K, value: V) -> bool {
        let count = self.entries.len();
        self.get_or_insert(key, || value);
        self.entries.len() > count
    }

    pub fn get_or_insert(&mut self, key: K, value: impl FnOnce() -> V) -> &mut V {
        let entry = match self.find(&key) {
            Ok(entry) => entry,
            Err(gap) => {
                self.ranking.insert(gap, self.entries.len());
                self.entries.push((key, value()));
                self.entries.len() - 1
            }
        };
        &mut self.entries[entry].1
    }

    pub fn iter(&self) -> impl Iterator<Item = &(K, V)> {
        let order = self.ranking.in_order();
        order.into_iter().map(|entry| &self.entries[entry])
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.iter().map(|(key, _)| key)
    }

    fn find<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, Gap>
    where
        K: Borrow<Q>,
    {
        (self.ranking).find(&|entry| self.entries[entry].0.borrow().cmp(key))
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

#[derive(Clone, Debug)]
pub struct Set<T>(Map<T, ()>);

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self(Map::default())
    }
}

impl<T: Ord> Set<T> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains<Q: Ord + ?Sized>(&self, member: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.find(member).is_ok()
    }

    /// Whether it is new.
    pub fn insert(&mut self, member: T) -> bool {
        self.0.insert(member, ())
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.keys()
    }
}

impl<T: Ord> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        let mut set = Self::default();
        for member in members {
            set.insert(member);
        }
        set
    }
}
