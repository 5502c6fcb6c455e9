//! A limit on work that can blow up. It counts steps, so it ends the same way on every machine.

#[derive(Debug)]
pub struct Budget {
    limit: usize,
    spent: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted {
    pub limit: usize,
}

impl Budget {
    pub fn new(limit: usize) -> Self {
        Self { limit, spent: 0 }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.spent = self.spent.saturating_add(steps);
        if self.spent > self.limit {
            return Err(Exhausted { limit: self.limit });
        }
        Ok(())
    }
}
