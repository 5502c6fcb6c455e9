//! Finds the tokens that are sure to be shifted after a reduction, whatever the stack holds. A parse
//! that recovers need not try those out before it runs an action.

use super::rows::Rows;
use crate::bits::{has_bit, set_bit};
use crate::grammar::Grammar;
use crate::lists::Lists;

/// With more cells than this, no token counts as sure.
const MOST_CELLS: usize = 32_768;

/// For each terminal and the invalid token, a bit for each nonterminal, eight to a cell: whether the
/// terminal is no error after any reduction to it.
pub(super) fn bits(grammar: &Grammar, rows: &Rows) -> Vec<u32> {
    let (terminals, nonterminals) = (grammar.terminals.len() + 1, grammar.nonterminals.len());
    let (cells, words) = (
        (terminals * nonterminals).div_ceil(8),
        terminals.div_ceil(64),
    );
    if cells > MOST_CELLS {
        return Vec::new();
    }
    let (states, productions) = (rows.states(), grammar.productions.len());
    let rule_of = |production: usize| grammar.productions[production].lhs.index();

    // A doubt is a set of terminals that may be errors. There is one for each state, and then one for
    // each nonterminal. An edge passes on to its reader the part of a doubt that its mask has.
    let mut doubts = vec![0u64; (states + nonterminals) * words];
    let (mut masks, mut edges) = (vec![u64::MAX; words], Vec::new());
    let mut add_edge = |from: usize, reader: usize, mask: usize| {
        edges.extend([(from as u32, reader as u32), (from as u32, mask as u32)]);
    };
    let mut last_rule = vec![u32::MAX; states + productions];
    for &[rule, entry] in rows.gotos.flat().1.as_chunks().0 {
        if std::mem::replace(&mut last_rule[entry as usize], rule) != rule {
            let fused = (entry as usize).checked_sub(states);
            let from = fused.map_or(entry as usize, |production| states + rule_of(production));
            add_edge(from, states + rule as usize, 0);
        }
    }
    let (first_reduce, accept) = ((states + productions) as u32, rows.error - 1);
    let mut others = vec![0; words];
    for state in 0..states {
        let (row, mut at) = (rows.actions.get(state), 0);
        let mut add = |entry: u32, set: &[u64]| {
            if entry > accept {
                let own = &mut doubts[state * words..][..words];
                own.iter_mut().zip(set).for_each(|(own, set)| *own |= set);
            } else if entry < accept {
                let rule = rule_of((entry - first_reduce) as usize);
                add_edge(states + rule, state, masks.len());
                masks.extend_from_slice(set);
            }
        };
        others.fill(0);
        while at < row.len() {
            let entry = row[at + 1];
            if entry < first_reduce {
                set_bit(&mut others, row[at] as usize);
                at += 2;
                continue;
            }
            let mut set = vec![0; words];
            while at < row.len() && row[at + 1] == entry {
                set_bit(&mut set, row[at] as usize);
                set_bit(&mut others, row[at] as usize);
                at += 2;
            }
            add(entry, &set);
        }
        others.iter_mut().for_each(|word| *word = !*word);
        add(rows.defaults[state], &others);
    }

    let edges = Lists::grouped(states + nonterminals, &edges);
    let mut waiting = Vec::from_iter(0..states);
    while let Some(from) = waiting.pop() {
        for &[reader, mask] in edges.get(from).as_chunks().0 {
            let (reader, mut has_grown) = (reader as usize, false);
            for word in 0..words {
                let more = doubts[from * words + word] & masks[mask as usize + word];
                has_grown |= more & !doubts[reader * words + word] != 0;
                doubts[reader * words + word] |= more;
            }
            waiting.extend(has_grown.then_some(reader));
        }
    }
    let mut sure = vec![0; cells];
    for (rule, doubt) in doubts[states * words..].chunks(words).enumerate() {
        for terminal in 0..terminals {
            let bit = terminal * nonterminals + rule;
            sure[bit / 8] |= u32::from(!has_bit(doubt, terminal)) << (bit % 8);
        }
    }
    sure
}
