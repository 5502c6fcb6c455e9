//! FIRST_k and FOLLOW_k, after Aho and Ullman, "The Theory of Parsing, Translation, and Compiling",
//! section 5.1.

use std::collections::{BTreeSet, VecDeque};

use lr_core::bits::TerminalSet;
use lr_core::grammar::Symbol;
use lr_core::ids::{NonterminalId, ProductionId, TerminalId};

use super::{Analysis, nonterminals_in};
use crate::budget::{Budget, Exhausted};

/// The limit on computing sets for k > 1. One step joins two words.
pub const STEP_LIMIT: usize = 3_000_000;

/// A string of at most k terminals. The end of input can only be its last.
pub type Word = Vec<TerminalId>;
pub type Words = BTreeSet<Word>;

pub struct Lookaheads {
    pub k: usize,
    /// FIRST of each nonterminal. That of a nullable one holds the empty word.
    first: Vec<Words>,
    follow: Vec<Words>,
    predict: Vec<Words>,
}

impl Lookaheads {
    /// The sets for k = 1, which are small enough to need no budget.
    pub fn single(analysis: &Analysis) -> Self {
        let (grammar, sets) = (analysis.grammar, &analysis.sets);
        let words = |set: &TerminalSet| set.iter().map(|id| vec![id]).collect::<Words>();
        let first = |id| {
            let mut first = words(sets.first(id));
            first.extend(sets.is_nullable(id).then(Word::new));
            first
        };
        let mut predict = vec![Words::new(); grammar.productions.len()];
        for id in analysis.productions() {
            let mut set = sets.first_of(analysis.rhs(id));
            if sets.all_nullable(analysis.rhs(id)) {
                set.union_with(sets.follow(analysis.lhs(id)));
            }
            predict[id.index()] = words(&set);
        }
        let follow = |id| words(sets.follow(id));
        Self {
            k: 1,
            first: grammar.nonterminal_ids().map(first).collect(),
            follow: grammar.nonterminal_ids().map(follow).collect(),
            predict,
        }
    }

    pub fn new(analysis: &Analysis, k: usize, budget: &mut Budget) -> Result<Self, Exhausted> {
        if k == 1 {
            return Ok(Self::single(analysis));
        }
        let empty = |count| vec![Words::new(); count];
        let mut this = Self {
            k,
            first: empty(analysis.grammar.nonterminals.len()),
            follow: empty(analysis.grammar.nonterminals.len()),
            predict: empty(analysis.grammar.productions.len()),
        };
        this.find_first(analysis, budget)?;
        this.find_follow(analysis, budget)?;
        for id in analysis.productions() {
            let first = this.first_of(analysis.rhs(id), budget)?;
            this.predict[id.index()] = this.join(first, this.follow(analysis.lhs(id)), budget)?;
        }
        Ok(this)
    }

    pub fn first(&self, id: NonterminalId) -> &Words {
        &self.first[id.index()]
    }

    pub fn follow(&self, id: NonterminalId) -> &Words {
        &self.follow[id.index()]
    }

    /// The predict set, shown as LOOKAHEAD: FIRST of the right side, joined with FOLLOW of the left.
    pub fn predict(&self, id: ProductionId) -> &Words {
        &self.predict[id.index()]
    }

    pub fn first_of(&self, symbols: &[Symbol], budget: &mut Budget) -> Result<Words, Exhausted> {
        let mut words = Words::from([Word::new()]);
        for &symbol in symbols {
            if words.iter().all(|word| word.len() == self.k) {
                break;
            }
            words = match symbol {
                Symbol::Terminal(id) => self.join(words, &Words::from([vec![id]]), budget)?,
                Symbol::Nonterminal(id) => self.join(words, self.first(id), budget)?,
            };
        }
        Ok(words)
    }

    /// Concatenates each of `heads` with each of `tails`, and cuts the results to k terminals.
    pub fn join(
        &self,
        heads: Words,
        tails: &Words,
        budget: &mut Budget,
    ) -> Result<Words, Exhausted> {
        budget.spend(heads.len())?;
        let (mut joined, short): (Words, Words) =
            heads.into_iter().partition(|head| head.len() == self.k);
        let lengths: BTreeSet<_> = short.iter().map(Vec::len).collect();
        for length in lengths {
            let heads: Vec<_> = short.iter().filter(|head| head.len() == length).collect();
            let room = self.k - length;
            let mut cut: Vec<_> = tails.iter().map(|it| &it[..room.min(it.len())]).collect();
            cut.dedup();
            budget.spend(tails.len() + heads.len().saturating_mul(cut.len()))?;
            for head in heads {
                joined.extend(cut.iter().map(|tail| [&head[..], tail].concat()));
            }
        }
        Ok(joined)
    }

    fn find_first(&mut self, analysis: &Analysis, budget: &mut Budget) -> Result<(), Exhausted> {
        let mut users = vec![Vec::new(); self.first.len()];
        for id in analysis.productions() {
            for (_, used) in nonterminals_in(analysis.rhs(id)) {
                users[used.index()].push(id);
            }
        }
        // Last first, because most grammars define a rule after its uses.
        let mut worklist: BTreeSet<_> = analysis.productions().collect();
        while let Some(id) = worklist.pop_last() {
            let words = self.first_of(analysis.rhs(id), budget)?;
            let first = &mut self.first[analysis.lhs(id).index()];
            let before = first.len();
            first.extend(words);
            if first.len() > before {
                let users = &users[analysis.lhs(id).index()];
                budget.spend(users.len())?;
                worklist.extend(users);
            }
        }
        Ok(())
    }

    fn find_follow(&mut self, analysis: &Analysis, budget: &mut Budget) -> Result<(), Exhausted> {
        let mut additions =
            VecDeque::from([(analysis.start(), Words::from([vec![TerminalId::END]]))]);
        // For each left side, the nonterminals whose FOLLOW draws on its own, and what is between.
        let mut dependents = vec![Vec::new(); self.follow.len()];
        for id in analysis.productions() {
            let rhs = analysis.rhs(id);
            for (index, used) in nonterminals_in(rhs) {
                let after = self.first_of(&rhs[index + 1..], budget)?.into_iter();
                let (full, short): (Words, Words) = after.partition(|word| word.len() == self.k);
                additions.push_back((used, full));
                if !short.is_empty() {
                    dependents[analysis.lhs(id).index()].push((used, short));
                }
            }
        }
        while let Some((id, mut words)) = additions.pop_front() {
            words.retain(|word| self.follow[id.index()].insert(word.clone()));
            if !words.is_empty() {
                for (dependent, between) in &dependents[id.index()] {
                    additions.push_back((*dependent, self.join(between.clone(), &words, budget)?));
                }
            }
        }
        Ok(())
    }
}
