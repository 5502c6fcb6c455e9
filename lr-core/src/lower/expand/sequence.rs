//! Writes out every combination of a sequence of terms, without their number exploding.
//!
//! Twenty options have a million combinations. So a sequence with too many is cut into chunks, and
//! all that follows a chunk becomes a *fragment*: a rule for whatever of the rest is not empty.
//!
//! ```text
//! s = a? b? c? d? e? f? g?;   ──►   s  → a? b? c? | a? b? c? F1     16 productions
//!                                   F1 → d? e? f? | d? e? f? F2     15, for it is never empty
//!                                   F2 → g
//! ```
//!
//! Fragments nest to the right, so each is reduced where the whole alternative would be, on the same
//! lookahead and at the same precedence. That is why they add no conflict.

use super::{Expander, fields};
use crate::grammar::{NonterminalKind, Symbol};
use crate::ids::{TermId, TypeId};
use crate::lean::Map;
use crate::lower::expansion::{Disambiguation, Expansion};
use crate::lower::semantics::Value;
use crate::lower::values::SPAN;
use crate::lower::{Fault, Limit};

/// A sequence with more combinations than this is cut into chunks.
const MAX_COMBINATIONS: usize = 64;
/// The most combinations in a chunk, unless a single term has more.
const CHUNK_COMBINATIONS: usize = 8;

/// A term of a sequence, and whether its value and its span are wanted as outputs, in that order.
#[derive(Clone)]
pub(super) struct TermUse {
    pub(super) term: TermId,
    pub(super) value: bool,
    pub(super) span: bool,
    /// The name of its binding.
    pub(super) field: Option<String>,
    pub(super) is_separator: bool,
}

impl TermUse {
    pub(super) fn new(term: TermId, value: bool) -> Self {
        Self {
            term,
            value,
            span: false,
            field: None,
            is_separator: false,
        }
    }

    pub(super) fn ignored(term: TermId) -> Self {
        Self::new(term, false)
    }

    pub(super) fn separator(term: TermId) -> Self {
        Self {
            is_separator: true,
            ..Self::ignored(term)
        }
    }
}

struct Chunk {
    expansions: Vec<Expansion>,
    /// The position of the chunk's first term in the sequence.
    start: usize,
}

/// A sequence that has been cut into chunks.
struct ChunkedSequence<'a> {
    uses: &'a [TermUse],
    chunks: &'a [Chunk],
    /// The alternative's own disambiguation, which overrides that of its terms.
    disambiguation: Disambiguation,
    /// The results of `tail`, by its arguments.
    tails: Map<(usize, Disambiguation), Vec<Expansion>>,
}

impl Expander<'_, '_> {
    /// The expansions of a sequence. The outputs of each are those that `uses` ask for.
    pub(super) fn sequence(
        &mut self,
        uses: &[TermUse],
        disambiguation: Disambiguation,
    ) -> Result<Vec<Expansion>, Fault> {
        let mut choices = Vec::with_capacity(uses.len());
        let mut combinations = 1usize;
        for term_use in uses {
            let mut expansions = self.term(term_use.term, term_use.value)?;
            if term_use.span {
                expansions
                    .iter_mut()
                    .for_each(|expansion| expansion.outputs.push(Value::Span(expansion.whole())));
            }
            for expansion in &mut expansions {
                fields::label(expansion, term_use);
            }
            combinations = combinations.saturating_mul(expansions.len());
            choices.push(expansions);
        }
        let most = if combinations > MAX_COMBINATIONS {
            CHUNK_COMBINATIONS
        } else {
            usize::MAX
        };
        let mut chunks = Vec::new();
        let mut chunk = Chunk {
            expansions: vec![Expansion::default()],
            start: 0,
        };
        for (position, expansions) in choices.into_iter().enumerate() {
            let multiplies = chunk.expansions.len() > 1 && expansions.len() > 1;
            if multiplies && chunk.expansions.len() * expansions.len() > most {
                chunks.push(std::mem::replace(
                    &mut chunk,
                    Chunk {
                        expansions,
                        start: position,
                    },
                ));
            } else {
                chunk.expansions = self.cross_product(chunk.expansions, expansions)?;
            }
        }
        let mut expansions = if chunks.is_empty() {
            chunk.expansions
        } else if chunks.len() > Limit::Fragments.value() {
            return Err(self.too_large(Limit::Fragments));
        } else {
            chunks.push(chunk);
            let mut chunked = ChunkedSequence {
                uses,
                chunks: &chunks,
                disambiguation,
                tails: Map::default(),
            };
            self.chunks_from(&mut chunked, 0, Disambiguation::default())?
        };
        expansions.iter_mut().for_each(|expansion| {
            expansion.disambiguation = expansion.disambiguation.then(disambiguation)
        });
        Ok(expansions)
    }

    /// Each of `firsts` followed by each of `seconds`.
    pub(super) fn cross_product(
        &mut self,
        mut firsts: Vec<Expansion>,
        mut seconds: Vec<Expansion>,
    ) -> Result<Vec<Expansion>, Fault> {
        if firsts.len() == 1 && seconds.len() == 1 {
            let second = seconds.swap_remove(0);
            self.add_to_size(&second)?;
            firsts[0].append(second);
            return Ok(firsts);
        }
        let mut crossed = Vec::new();
        for first in firsts {
            let Some((last, others)) = seconds.split_last() else {
                break;
            };
            for second in others {
                let mut both = first.clone();
                both.append(second.clone());
                self.add_to_size(&both)?;
                crossed.push(both);
            }
            let mut both = first;
            self.add_to_size(last)?;
            both.append(last.clone());
            crossed.push(both);
        }
        Ok(crossed)
    }

    pub(super) fn add_to_size(&mut self, expansion: &Expansion) -> Result<(), Fault> {
        self.size += expansion.size();
        if self.size > Limit::WrittenOut.value() {
            Err(self.too_large(Limit::WrittenOut))
        } else {
            Ok(())
        }
    }

    /// Each expansion of a chunk, followed by what stands for the later chunks.
    fn chunks_from(
        &mut self,
        chunked: &mut ChunkedSequence<'_>,
        index: usize,
        before: Disambiguation,
    ) -> Result<Vec<Expansion>, Fault> {
        let mut all = Vec::new();
        for expansion in &chunked.chunks[index].expansions {
            let rest = self.tail(chunked, index + 1, before.then(expansion.disambiguation))?;
            all.append(&mut self.cross_product(vec![expansion.clone()], rest)?);
        }
        Ok(all)
    }

    /// The expansions of the chunks from `index` on: the empty ones, and one fragment for all others.
    /// `before` is the disambiguation of the symbols in front of them.
    fn tail(
        &mut self,
        chunked: &mut ChunkedSequence<'_>,
        index: usize,
        before: Disambiguation,
    ) -> Result<Vec<Expansion>, Fault> {
        let Some(chunk) = chunked.chunks.get(index) else {
            return Ok(vec![Expansion::default()]);
        };
        if let Some(known) = chunked.tails.get(&(index, before)) {
            return Ok(known.clone());
        }
        let expansions = self.chunks_from(chunked, index, before)?;
        let (mut rest, filled): (Vec<_>, Vec<_>) =
            expansions.into_iter().partition(|v| v.symbols.is_empty());
        // Two ways to be empty are enough to show the conflict.
        rest.truncate(2);
        if !filled.is_empty() {
            let uses = &chunked.uses[chunk.start..];
            let types = self.output_types(uses);
            let fields = (0..types.len())
                .map(|field| Value::Field { symbol: 0, field })
                .collect();
            let texts: Vec<_> = uses
                .iter()
                .map(|term_use| &*self.terms.entries[term_use.term.index()].text)
                .collect();
            let ty = self.values.tuple(types);
            let name = format!("({})", texts.join(" "));
            let fragment =
                self.add_nonterminal(name, NonterminalKind::Fragment, self.provenance.place, ty);
            for mut expansion in filled {
                expansion.disambiguation = before
                    .then(expansion.disambiguation)
                    .then(chunked.disambiguation);
                if !expansion.outputs.is_empty() {
                    expansion.combine(Value::Tuple);
                }
                self.add_production(fragment, expansion, 0);
            }
            rest.push(Expansion::of(Symbol::Nonterminal(fragment), fields));
        }
        chunked.tails.insert((index, before), rest.clone());
        Ok(rest)
    }

    fn output_types(&self, uses: &[TermUse]) -> Vec<TypeId> {
        let types = |term_use: &TermUse| {
            [
                term_use.value.then(|| self.values.type_of(term_use.term)),
                term_use.span.then_some(SPAN),
            ]
        };
        uses.iter().flat_map(types).flatten().collect()
    }
}
