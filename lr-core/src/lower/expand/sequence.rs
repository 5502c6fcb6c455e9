//! Writes out every combination of a run of terms, without their number exploding.
//!
//! Twenty options have a million combinations. So a run with too many is cut into chunks, and all
//! that follows a chunk becomes a *fragment*: a rule for whatever of the rest is not empty. Fragments
//! nest to the right, so each is reduced where the whole alternative would be, on the same
//! lookahead and at the same precedence. That is why they add no conflict.

use super::Expander;
use crate::grammar::{NonterminalKind, Symbol};
use crate::ids::{NodeId, TypeId};
use crate::lean::Map;
use crate::lower::semantics::Value;
use crate::lower::values::SPAN;
use crate::lower::variant::{Marks, Variant};
use crate::lower::{Fault, Limit};

/// A run with more combinations than this is cut.
const MOST_COMBINATIONS: usize = 64;
/// Its chunks then have no more than this, unless one term has.
const CHUNK_COMBINATIONS: usize = 8;

/// A term of a run, and the outputs that are wanted of it, in this order.
#[derive(Clone, Copy)]
pub(super) struct Part {
    node: NodeId,
    pub(super) value: bool,
    pub(super) span: bool,
}

impl Part {
    pub(super) fn new(node: NodeId, value: bool) -> Self {
        Self {
            node,
            value,
            span: false,
        }
    }

    pub(super) fn ignored(node: NodeId) -> Self {
        Self::new(node, false)
    }
}

struct Chunk {
    variants: Vec<Variant>,
    /// Its first part.
    start: usize,
}

/// A run that has been cut.
struct Cut<'a> {
    parts: &'a [Part],
    chunks: &'a [Chunk],
    /// The alternative's own marks, which override those of its terms.
    marks: Marks,
    /// What stands for the chunks from one on, after symbols with these marks.
    rests: Map<(usize, Marks), Vec<Variant>>,
}

impl Expander<'_, '_> {
    /// The variants of a run, whose outputs are those of its parts.
    pub(super) fn sequence(&mut self, parts: &[Part], marks: Marks) -> Result<Vec<Variant>, Fault> {
        let mut terms = Vec::with_capacity(parts.len());
        let mut combinations = 1usize;
        for part in parts {
            let mut variants = self.term(part.node, part.value)?;
            if part.span {
                variants
                    .iter_mut()
                    .for_each(|variant| variant.outputs.push(Value::Span(variant.whole())));
            }
            combinations = combinations.saturating_mul(variants.len());
            terms.push(variants);
        }
        let most = if combinations > MOST_COMBINATIONS {
            CHUNK_COMBINATIONS
        } else {
            usize::MAX
        };
        let mut chunks = Vec::new();
        let mut chunk = Chunk {
            variants: vec![Variant::default()],
            start: 0,
        };
        for (position, variants) in terms.into_iter().enumerate() {
            let multiplies = chunk.variants.len() > 1 && variants.len() > 1;
            if multiplies && chunk.variants.len() * variants.len() > most {
                chunks.push(std::mem::replace(
                    &mut chunk,
                    Chunk {
                        variants,
                        start: position,
                    },
                ));
            } else {
                chunk.variants = self.cross(chunk.variants, variants)?;
            }
        }
        let mut variants = if chunks.is_empty() {
            chunk.variants
        } else if chunks.len() > Limit::Fragments.value() {
            return Err(self.too_large(Limit::Fragments));
        } else {
            chunks.push(chunk);
            let mut cut = Cut {
                parts,
                chunks: &chunks,
                marks,
                rests: Map::default(),
            };
            self.chunks_from(&mut cut, 0, Marks::default())?
        };
        variants
            .iter_mut()
            .for_each(|variant| variant.marks = variant.marks.then(marks));
        Ok(variants)
    }

    /// Each of `firsts` followed by each of `seconds`.
    fn cross(
        &mut self,
        mut firsts: Vec<Variant>,
        mut seconds: Vec<Variant>,
    ) -> Result<Vec<Variant>, Fault> {
        if firsts.len() == 1 && seconds.len() == 1 {
            let second = seconds.swap_remove(0);
            self.spend(&second)?;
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
                self.spend(&both)?;
                crossed.push(both);
            }
            let mut both = first;
            self.spend(last)?;
            both.append(last.clone());
            crossed.push(both);
        }
        Ok(crossed)
    }

    fn spend(&mut self, variant: &Variant) -> Result<(), Fault> {
        self.weight += variant.weight();
        if self.weight > Limit::WrittenOut.value() {
            Err(self.too_large(Limit::WrittenOut))
        } else {
            Ok(())
        }
    }

    /// Each variant of a chunk, followed by what stands for the later chunks.
    fn chunks_from(
        &mut self,
        cut: &mut Cut<'_>,
        index: usize,
        before: Marks,
    ) -> Result<Vec<Variant>, Fault> {
        let mut all = Vec::new();
        for variant in &cut.chunks[index].variants {
            let rest = self.rest(cut, index + 1, before.then(variant.marks))?;
            all.append(&mut self.cross(vec![variant.clone()], rest)?);
        }
        Ok(all)
    }

    /// A fragment for the chunks from `index` on, and the ways in which they are empty.
    fn rest(
        &mut self,
        cut: &mut Cut<'_>,
        index: usize,
        before: Marks,
    ) -> Result<Vec<Variant>, Fault> {
        let Some(chunk) = cut.chunks.get(index) else {
            return Ok(vec![Variant::default()]);
        };
        if let Some(known) = cut.rests.get(&(index, before)) {
            return Ok(known.clone());
        }
        let variants = self.chunks_from(cut, index, before)?;
        let (mut rest, filled): (Vec<_>, Vec<_>) =
            variants.into_iter().partition(|v| v.symbols.is_empty());
        // Two ways to be empty are enough to show the conflict.
        rest.truncate(2);
        if !filled.is_empty() {
            let parts = &cut.parts[chunk.start..];
            let types = self.output_types(parts);
            let fields = (0..types.len())
                .map(|field| Value::Field { symbol: 0, field })
                .collect();
            let texts: Vec<_> = parts
                .iter()
                .map(|part| &*self.nodes.entries[part.node.index()].text)
                .collect();
            let ty = self.values.tuple(types);
            let name = format!("({})", texts.join(" "));
            let fragment =
                self.add_nonterminal(name, NonterminalKind::Fragment, self.origin.place, ty);
            for mut variant in filled {
                variant.marks = before.then(variant.marks).then(cut.marks);
                if !variant.outputs.is_empty() {
                    variant.combine(Value::Tuple);
                }
                self.produce(fragment, variant, 0);
            }
            rest.push(Variant::of(Symbol::Nonterminal(fragment), fields));
        }
        cut.rests.insert((index, before), rest.clone());
        Ok(rest)
    }

    fn output_types(&self, parts: &[Part]) -> Vec<TypeId> {
        let types = |part: &Part| {
            [
                part.value.then(|| self.values.type_of(part.node)),
                part.span.then_some(SPAN),
            ]
        };
        parts.iter().flat_map(types).flatten().collect()
    }
}
