//! Which parts of a grammar take part in the derivation of some sentence.

use crate::grammar::{Grammar, Symbol};
use crate::ids::{NonterminalId, ProductionId, TerminalId};

/// The grammar reduced as Bison reduces it: first what derives no sentence goes, then what the
/// entry points no longer reach.
#[derive(Clone, Debug)]
pub struct Usefulness {
    productive: Vec<bool>,
    nonterminals: Vec<bool>,
    productions: Vec<bool>,
    terminals: Vec<bool>,
}

impl Usefulness {
    pub fn new(grammar: &Grammar) -> Self {
        Self::from_roots(grammar, grammar.starts.clone())
    }

    /// The same analysis, with `reached` in place of the entry points.
    pub(crate) fn from_roots(grammar: &Grammar, mut reached: Vec<NonterminalId>) -> Self {
        let productive = super::deriving(grammar, true);
        let mut nonterminals = vec![false; grammar.nonterminals.len()];
        let mut productions = vec![false; grammar.productions.len()];
        let mut terminals = vec![false; grammar.terminals.len()];
        terminals[TerminalId::END.index()] = true;

        let by_lhs = grammar.productions_by_lhs();
        while let Some(lhs) = reached.pop() {
            if !productive[lhs.index()] || std::mem::replace(&mut nonterminals[lhs.index()], true) {
                continue;
            }
            for &id in &by_lhs[lhs.index()] {
                let rhs = &grammar.production(id).rhs;
                let unproductive = |symbol: &Symbol| match symbol {
                    Symbol::Terminal(_) => false,
                    Symbol::Nonterminal(id) => !productive[id.index()],
                };
                if rhs.iter().any(unproductive) {
                    continue;
                }
                productions[id.index()] = true;
                for &symbol in rhs {
                    match symbol {
                        Symbol::Terminal(id) => terminals[id.index()] = true,
                        Symbol::Nonterminal(id) => reached.push(id),
                    }
                }
            }
        }
        Self {
            productive,
            nonterminals,
            productions,
            terminals,
        }
    }

    /// Whether it derives some string of terminals, reached or not.
    pub fn is_productive(&self, id: NonterminalId) -> bool {
        self.productive[id.index()]
    }

    pub fn nonterminal_is_useful(&self, id: NonterminalId) -> bool {
        self.nonterminals[id.index()]
    }

    pub fn production_is_useful(&self, id: ProductionId) -> bool {
        self.productions[id.index()]
    }

    pub fn terminal_is_useful(&self, id: TerminalId) -> bool {
        self.terminals[id.index()]
    }
}
