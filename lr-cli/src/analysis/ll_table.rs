//! The predictive table: that of LL(1), or of strong LL(k).

use std::collections::BTreeMap;

use lr_core::ids::{NonterminalId, ProductionId, TerminalId};

use super::Analysis;
use super::lookahead::{Lookaheads, Word};

pub struct LlTable {
    rows: Vec<BTreeMap<Word, Vec<ProductionId>>>,
}

/// Productions of one nonterminal between which a lookahead does not decide.
#[derive(Clone, Debug)]
pub struct LlConflict {
    pub lookahead: Word,
    /// The two or more productions that the lookahead predicts.
    pub productions: Vec<ProductionId>,
}

impl LlTable {
    pub fn new(analysis: &Analysis, lookaheads: &Lookaheads) -> Self {
        let mut rows = vec![BTreeMap::<_, Vec<_>>::new(); analysis.grammar.nonterminals.len()];
        for id in analysis.productions() {
            let row = &mut rows[analysis.lhs(id).index()];
            for word in lookaheads.predict(id) {
                row.entry(word.clone()).or_default().push(id);
            }
        }
        Self { rows }
    }

    pub fn cell(&self, row: NonterminalId, lookahead: &[TerminalId]) -> &[ProductionId] {
        let cell = self.rows[row.index()].get(lookahead);
        cell.map_or(&[], Vec::as_slice)
    }

    /// The lookahead of each cell that is not empty.
    pub fn lookaheads(&self) -> impl Iterator<Item = &Word> {
        self.rows.iter().flat_map(BTreeMap::keys)
    }

    pub fn conflicts(&self) -> impl Iterator<Item = LlConflict> {
        let conflicting = self.rows.iter().flatten().filter(|cell| cell.1.len() > 1);
        conflicting.map(|(lookahead, productions)| LlConflict {
            lookahead: lookahead.clone(),
            productions: productions.clone(),
        })
    }
}
