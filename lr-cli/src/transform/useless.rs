//! Removes useless rules.

use lr_core::analysis::Usefulness;
use lr_core::grammar::{Grammar, Symbol};
use lr_core::ids::{NonterminalId, ProductionId};

/// Drops what derives no sentence, then what the start does not reach.
pub fn remove_useless(grammar: &Grammar) -> Option<Grammar> {
    let usefulness = Usefulness::new(grammar);
    let is_useful = |id| usefulness.production_is_useful(id);
    (!grammar.production_ids().all(is_useful)).then(|| keep_only(grammar, is_useful))
}

/// The grammar of some productions, which must have one for the start and for each nonterminal
/// that they use. Nonterminals come in the order of their first productions.
pub fn keep_only(grammar: &Grammar, keeps: impl Fn(ProductionId) -> bool) -> Grammar {
    let kept = grammar.production_ids().filter(|&id| keeps(id));
    let mut productions: Vec<_> = kept.map(|id| grammar.production(id).clone()).collect();
    let mut nonterminals = Vec::new();
    let mut new_ids = vec![None; grammar.nonterminals.len()];
    let mut renumber = |id: &mut NonterminalId| {
        *id = *new_ids[id.index()].get_or_insert_with(|| {
            nonterminals.push(grammar.nonterminal(*id).clone());
            NonterminalId::new(nonterminals.len() - 1)
        });
    };
    let mut starts = grammar.starts.clone();
    starts.iter_mut().for_each(&mut renumber);
    for production in &mut productions {
        renumber(&mut production.lhs);
    }
    for symbol in productions.iter_mut().flat_map(|it| &mut it.rhs) {
        if let Symbol::Nonterminal(id) = symbol {
            renumber(id);
        }
    }
    Grammar {
        nonterminals,
        productions,
        starts,
        wording: Default::default(),
        ..grammar.clone()
    }
}
