//! Repetitions with any bounds, in terms of `?`, `*` and `+`.

use lr_core::ast::{self, Atom, AtomKind, Element, Name, RuleOrigin, Term, TermKind};
use lr_core::source::Place;

use super::terms::{alternative, choice, single, size};
use super::{Builder, Built};
use crate::textbook::rule::{Count, Expr};

/// A count that allows more optional copies gets rules, since writing it out is quadratic.
const MOST_OPTIONAL_COPIES: usize = 8;

impl Builder<'_> {
    /// Writes a count out: `2*4x` is `x x (x | x x)?`, and `2*x` is `x x+`.
    pub(super) fn repeat(
        &mut self,
        inner: &Expr,
        Count { least, most }: Count,
        place: Place,
    ) -> Built<Vec<Term>> {
        if most == Some(0) {
            return Ok(Vec::new());
        }
        let item = self.terms(inner)?;
        if item.is_empty() {
            return Ok(item);
        }
        let size = item.iter().map(size).sum::<usize>();
        let mut copies = |count: usize| {
            self.budget
                .spend(size.saturating_mul(count.saturating_sub(1)))?;
            Ok((0..count)
                .flat_map(|_| item.iter().cloned())
                .collect::<Vec<_>>())
        };
        let Some(most) = most else {
            let mut terms = copies(least.saturating_sub(1))?;
            let inner = Box::new(single(item, place));
            let kind = if least == 0 {
                TermKind::ZeroOrMore(inner)
            } else {
                TermKind::OneOrMore(inner)
            };
            terms.push(Term { kind, place });
            return Ok(terms);
        };
        let mut terms = copies(least)?;
        let optional = match most - least {
            extra @ ..=MOST_OPTIONAL_COPIES => {
                (0..=extra).map(&mut copies).collect::<Built<_>>()?
            }
            extra => vec![Vec::new(), vec![self.counting_rule(inner, &item, extra)?]],
        };
        terms.extend(choice(optional, place));
        Ok(terms)
    }

    /// The nonterminal for 1 to `most` copies of `item`: `x{1,3} -> x | x x{1,2}`, and so on down.
    fn counting_rule(&mut self, written: &Expr, item: &[Term], most: usize) -> Built<Term> {
        let (text, place) = (written.written().name(), written.written().place());
        let name = |count| format!("{text}{{1,{count}}}");
        let term = |count| {
            Element::from(Atom {
                kind: AtomKind::Name,
                text: name(count),
                place,
            })
            .term
        };
        let made = self.counted.entry(text.clone()).or_default();
        for count in *made + 1..=most {
            self.budget
                .spend(text.len() + item.iter().map(size).sum::<usize>())?;
            let longer = (count > 1).then(|| [item, &[term(count - 1)]].concat());
            let alternatives = [item.to_vec()].into_iter().chain(longer);
            let mut rule = ast::Rule::new(
                Name {
                    text: name(count),
                    place,
                },
                RuleOrigin::Foreign,
            );
            rule.alternatives = alternatives
                .map(|terms| alternative(terms, place))
                .collect();
            rule.allow_unused = true;
            self.counting_rules.push(rule);
            *made = count;
        }
        Ok(term(most))
    }
}
