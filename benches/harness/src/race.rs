//! Times contenders on one work. They take turns, so that a slow spell of the machine hits them
//! all, and each is given its best turn.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::clock::cpu_time;

const LEAST_TURNS: usize = 5;
const TIME_EACH: Duration = Duration::from_secs(2);

/// A quick contender runs again and again for so long, or a slow one would leave it only a few chances.
const TIME_A_TURN: Duration = Duration::from_millis(300);

type Turn<'a> = Box<dyn FnMut() -> Duration + 'a>;

/// `D` is what is compared of the contenders' results.
pub struct Race<'a, D> {
    contenders: Vec<(&'static str, Turn<'a>)>,
    digest: Option<D>,
}

/// The seconds of CPU time that each contender took, in the order entered.
pub struct Results(pub Vec<(&'static str, f64)>);

impl<'a, D: PartialEq + Debug> Race<'a, D> {
    pub fn new() -> Self {
        Self {
            contenders: Vec::new(),
            digest: None,
        }
    }

    /// Enters a contender. Neither `digest` nor dropping the result is timed.
    ///
    /// # Panics
    /// If its digest is not that of the others.
    pub fn enter<T>(
        mut self,
        name: &'static str,
        mut work: impl FnMut() -> T + 'a,
        digest: impl FnOnce(&T) -> D,
    ) -> Self {
        let ours = digest(&work());
        match &self.digest {
            Some(theirs) => assert_eq!(
                &ours, theirs,
                "{name} disagrees with the contenders before it"
            ),
            None => self.digest = Some(ours),
        }
        let turn = move || {
            let start = cpu_time();
            let result = black_box(work());
            let elapsed = cpu_time() - start;
            drop(result);
            elapsed
        };
        // `ONLY=lr` leaves one contender, for a profiler.
        if std::env::var("ONLY").map_or(true, |only| only == name) {
            self.contenders.push((name, Box::new(turn)));
        }
        self
    }

    pub fn run(mut self) -> Results {
        let mut best = vec![Duration::MAX; self.contenders.len()];
        let (start, mut turns) = (Instant::now(), 0);
        while turns < LEAST_TURNS || start.elapsed() < TIME_EACH * best.len() as u32 {
            for ((_, turn), best) in self.contenders.iter_mut().zip(&mut best) {
                // The first run leaves the allocator and the caches as this contender likes them.
                *best = turn().min(turn()).min(*best);
                let start = Instant::now();
                while start.elapsed() + *best < TIME_A_TURN {
                    *best = turn().min(*best);
                }
            }
            turns += 1;
        }
        let names = self.contenders.iter().map(|(name, _)| *name);
        Results(names.zip(best.iter().map(Duration::as_secs_f64)).collect())
    }
}

impl<D: PartialEq + Debug> Default for Race<'_, D> {
    fn default() -> Self {
        Self::new()
    }
}

impl Results {
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().map(|&(name, _)| name)
    }

    /// For each contender, millions of `units` a second.
    pub fn rates(&self, units: usize) -> impl Iterator<Item = String> {
        self.0
            .iter()
            .map(move |(_, seconds)| format!("{:.0}", units as f64 / seconds / 1e6))
    }

    /// How many times as long `slow` took as `fast`.
    pub fn ratio(&self, slow: &str, fast: &str) -> String {
        let seconds = |name| self.0.iter().find(|it| it.0 == name).map(|it| it.1);
        let both = seconds(slow).zip(seconds(fast));
        both.map_or_else(|| "-".to_owned(), |it| format!("{:.2}", it.0 / it.1))
    }

    /// How many times as fast the first contender is as the fastest that `counts`.
    pub fn lead_over(&self, counts: impl Fn(&str) -> bool) -> String {
        let others = self.0.iter().skip(1).filter(|(name, _)| counts(name));
        let fastest = others.map(|&(_, seconds)| seconds).reduce(f64::min);
        fastest.map_or_else(
            || "-".to_owned(),
            |fastest| format!("{:.2}", fastest / self.0[0].1),
        )
    }
}
