//! A priority queue for small costs.

/// A bucket queue. It pops the cheapest entry, and of equal ones the newest, so that a search goes
/// depth first among equals.
pub(super) struct Queue<T> {
    by_cost: Vec<Vec<T>>,
    cheapest: usize,
}

impl<T> Queue<T> {
    pub fn new() -> Self {
        Self {
            by_cost: Vec::new(),
            cheapest: 0,
        }
    }

    pub fn push(&mut self, cost: u32, entry: T) {
        let cost = cost as usize;
        if cost >= self.by_cost.len() {
            self.by_cost.resize_with(cost + 1, Vec::new);
        }
        self.by_cost[cost].push(entry);
        if cost < self.cheapest {
            self.cheapest = cost;
        }
    }

    pub fn pop(&mut self) -> Option<(u32, T)> {
        let by_cost = self.by_cost.as_mut_slice();
        while self.cheapest < by_cost.len() {
            if let Some(entry) = by_cost[self.cheapest].pop() {
                return Some((self.cheapest as u32, entry));
            }
            self.cheapest += 1;
        }
        None
    }
}
