//! Lists of numbers kept in flat vectors, which are quick even unoptimised.

/// A sequence of lists, which grows at its end.
///
/// ```text
/// lists    [7, 8]  []  [9]
/// values   7 8 9
/// bounds   0 2 2 3
/// ```
#[derive(Clone, Debug)]
pub struct Lists {
    /// List `i` is `values[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
    values: Vec<u32>,
}

impl Default for Lists {
    fn default() -> Self {
        Self {
            bounds: vec![0],
            values: Vec::new(),
        }
    }
}

impl Lists {
    /// `count` lists, where list `i` has the value of each pair `(i, value)`, in their order.
    pub fn grouped(count: usize, pairs: &[(u32, u32)]) -> Self {
        let mut bounds = vec![0u32; count + 1];
        let mut values = vec![0; pairs.len()];
        let (ends, slots) = (bounds.as_mut_slice(), values.as_mut_slice());
        let mut index = 0;
        while index < slots.len() {
            ends[pairs[index].0 as usize] += 1;
            index += 1;
        }
        let mut list = 0;
        while list < count {
            ends[list + 1] += ends[list];
            list += 1;
        }
        while index > 0 {
            index -= 1;
            let (list, value) = pairs[index];
            ends[list as usize] -= 1;
            slots[ends[list as usize] as usize] = value;
        }
        Self { bounds, values }
    }

    pub fn push(&mut self, list: &[u32]) {
        self.values.extend_from_slice(list);
        self.end_list();
    }

    /// Adds to the list that [`end_list`](Self::end_list) will end.
    pub fn push_value(&mut self, value: u32) {
        self.values.push(value);
    }

    pub fn end_list(&mut self) {
        self.bounds.push(self.values.len() as u32);
    }

    pub fn get(&self, list: usize) -> &[u32] {
        let bounds = self.bounds.as_slice();
        &self.values.as_slice()[bounds[list] as usize..bounds[list + 1] as usize]
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Where each list starts among the values, and where the last ends; and the values.
    pub fn flat(&self) -> (&[u32], &[u32]) {
        (&self.bounds, &self.values)
    }
}

/// Numbers distinct lists in the order in which it first sees them.
#[derive(Clone, Debug)]
pub struct Interner {
    lists: Lists,
    /// Open addressing: a list's hash, and its number plus one. At most half are taken.
    buckets: Box<[(u32, u32)]>,
}

impl Default for Interner {
    fn default() -> Self {
        Self {
            lists: Lists::default(),
            buckets: vec![(0, 0); 64].into(),
        }
    }
}

impl Interner {
    /// The list's number, which is the [`count`](Self::count) so far if the list is new.
    pub fn intern(&mut self, list: &[u32]) -> usize {
        let hash = hash(list);
        let mask = self.buckets.len() - 1;
        let mut at = hash as usize & mask;
        while self.buckets[at].1 != 0 {
            let (its_hash, number) = self.buckets[at];
            if its_hash == hash && self.lists.get(number as usize - 1) == list {
                return number as usize - 1;
            }
            at = (at + 1) & mask;
        }
        self.lists.push(list);
        let count = self.lists.count();
        self.buckets[at] = (hash, count as u32);
        if count * 2 > mask {
            self.grow();
        }
        count - 1
    }

    pub fn get(&self, number: usize) -> &[u32] {
        self.lists.get(number)
    }

    pub fn count(&self) -> usize {
        self.lists.count()
    }

    /// By number.
    pub fn lists(&self) -> &Lists {
        &self.lists
    }

    fn grow(&mut self) {
        let larger = vec![(0, 0); self.buckets.len() * 4].into();
        let old = std::mem::replace(&mut self.buckets, larger);
        let mask = self.buckets.len() - 1;
        let mut index = old.len();
        while index > 0 {
            index -= 1;
            if old[index].1 != 0 {
                let mut at = old[index].0 as usize & mask;
                while self.buckets[at].1 != 0 {
                    at = (at + 1) & mask;
                }
                self.buckets[at] = old[index];
            }
        }
    }
}

fn hash(list: &[u32]) -> u32 {
    let mut index = list.len();
    let mut hash = index as u32;
    while index > 0 {
        index -= 1;
        let product = (hash ^ list[index]) as u64 * 0x9e37_79b1;
        hash = (product ^ (product >> 29)) as u32;
    }
    hash
}
