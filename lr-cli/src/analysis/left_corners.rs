//! Left recursion, as cycles of the relation "can begin with".

use std::collections::VecDeque;

use lr_core::analysis::Components;
use lr_core::grammar::Symbol;
use lr_core::ids::{NonterminalId, ProductionId};
use lr_core::lists::Lists;

use super::Analysis;

/// The nonterminals of `rhs` before which everything can be empty. The nth stands at index n.
pub fn left_corners(
    rhs: &[Symbol],
    is_nullable: impl Fn(NonterminalId) -> bool,
) -> impl Iterator<Item = NonterminalId> {
    let mut exposed = true;
    rhs.iter().map_while(move |symbol| match *symbol {
        Symbol::Nonterminal(id) if exposed => {
            exposed = is_nullable(id);
            Some(id)
        }
        _ => None,
    })
}

/// The strongly connected components of `edges` that have a cycle. The groups, and the members of
/// each, are sorted by id.
pub fn recursive_groups(
    nonterminals: usize,
    edges: impl Iterator<Item = (NonterminalId, NonterminalId)>,
) -> Vec<Vec<NonterminalId>> {
    let pairs = edges.map(|(from, to)| (from.index() as u32, to.index() as u32));
    let edges = Lists::grouped(nonterminals, &pairs.collect::<Vec<_>>());
    let leader = Components::new(&edges).leader;
    let mut groups = vec![Vec::new(); nonterminals];
    for node in 0..nonterminals {
        let stays_inside = |&next: &u32| leader[next as usize] == leader[node];
        if edges.get(node).iter().any(stays_inside) {
            groups[leader[node] as usize].push(NonterminalId::new(node));
        }
    }
    groups.retain(|group| !group.is_empty());
    groups.sort();
    groups
}

/// A way for a nonterminal to begin with itself: productions, each with the index of the symbol
/// that the next one expands.
#[derive(Clone, Debug)]
pub struct LeftRecursion(pub Vec<(ProductionId, usize)>);

impl LeftRecursion {
    /// A shortest cycle of the first left-recursive nonterminal, preferring those the user wrote.
    pub fn find(analysis: &Analysis) -> Option<Self> {
        Self::among(analysis, |_| true)
    }

    /// As [`Self::find`], but through only the productions that `counts` picks.
    pub fn among(analysis: &Analysis, counts: impl Fn(ProductionId) -> bool) -> Option<Self> {
        let grammar = analysis.grammar;
        let corners = |id| {
            let rhs = if counts(id) { analysis.rhs(id) } else { &[] };
            left_corners(rhs, |it| analysis.sets.is_nullable(it))
        };
        let edges = analysis
            .productions()
            .flat_map(|id| corners(id).map(move |corner| (analysis.lhs(id), corner)));
        let groups = recursive_groups(grammar.nonterminals.len(), edges);
        let members = groups.into_iter().flatten();
        let origin = members.min_by_key(|&id| grammar.nonterminal(id).kind.is_made_up())?;

        let mut reached_by = vec![None; grammar.nonterminals.len()];
        let mut queue = VecDeque::from([origin]);
        while reached_by[origin.index()].is_none() {
            for &id in analysis.productions_of(queue.pop_front()?) {
                for (index, corner) in corners(id).enumerate() {
                    if reached_by[corner.index()].is_none() {
                        reached_by[corner.index()] = Some((id, index));
                        queue.push_back(corner);
                    }
                }
            }
        }
        let back = |&(id, _): &(ProductionId, usize)| {
            let lhs = analysis.lhs(id);
            reached_by[lhs.index()].filter(|_| lhs != origin)
        };
        let mut path: Vec<_> = std::iter::successors(reached_by[origin.index()], back).collect();
        path.reverse();
        Some(Self(path))
    }
}
