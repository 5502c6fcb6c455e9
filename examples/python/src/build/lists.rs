//! Lists of parameters and arguments. The grammar takes their items in any order, so that a wrong
//! order gets a message of its own.

use super::Builder;
use crate::ast::{
    Argument, Expr, ExprKind, Name, Parameter, Parameters, Pattern, PatternKind, Span,
};
use crate::mistake::{Mistake, Placed};

/// What stands between two commas in a list of parameters.
#[derive(Clone, Copy)]
pub(crate) enum ParameterItem<'a> {
    Named(&'a Parameter<'a>),
    Slash(Span),
    BareStar(Span),
    Variadic(&'a Parameter<'a>),
    Keywords(&'a Parameter<'a>),
}

impl<'a> ParameterItem<'a> {
    fn span(self) -> Span {
        match self {
            Self::Slash(span) | Self::BareStar(span) => span,
            Self::Named(it) | Self::Variadic(it) | Self::Keywords(it) => it.span,
        }
    }

    fn named(self) -> Option<&'a Parameter<'a>> {
        match self {
            Self::Named(parameter) => Some(parameter),
            _ => None,
        }
    }
}

impl<'a> Builder<'a> {
    pub(crate) fn parameters(
        &self,
        mut items: &[ParameterItem<'a>],
    ) -> Result<&'a Parameters<'a>, Placed> {
        use ParameterItem::{BareStar, Keywords, Slash, Variadic};

        let mut all = Parameters {
            positional: self.take_named(&mut items),
            ..Parameters::default()
        };
        if let ([Slash(_), rest @ ..], [_, ..]) = (items, all.positional) {
            items = rest;
            all.positional_only = all.positional;
            all.positional = self.take_named(&mut items);
        }
        let positional = all.positional_only.iter().chain(all.positional);
        let mut optional = positional.skip_while(|it| it.default.is_none());
        if let Some(required) = optional.find(|it| it.default.is_none()) {
            return Err(Mistake::MissingDefault.at(required.span));
        }
        if let [star @ (BareStar(_) | Variadic(_)), rest @ ..] = items {
            items = rest;
            all.keyword_only = self.take_named(&mut items);
            match *star {
                Variadic(parameter) => all.variadic = Some(parameter),
                _ if all.keyword_only.is_empty() => return Err(Mistake::BareStar.at(star.span())),
                _ => {}
            }
        }
        match *items {
            [] => {}
            [Keywords(parameter)] => all.keywords = Some(parameter),
            [Keywords(_), next, ..] => return Err(Mistake::ParameterAfterKeywords.at(next.span())),
            [Slash(span), ..] => return Err(Mistake::MisplacedSlash.at(span)),
            [star, ..] => return Err(Mistake::SecondStar.at(star.span())),
        }
        Ok(self.alloc(all))
    }

    /// Takes the plain parameters from the front of `items`.
    fn take_named(&self, items: &mut &[ParameterItem<'a>]) -> &'a [&'a Parameter<'a>] {
        let count = items.iter().map_while(|item| item.named()).count();
        let named;
        (named, *items) = items.split_at(count);
        let named = named
            .iter()
            .map(|item| item.named().expect("they were just counted"));
        self.arena.alloc_slice_fill_iter(named)
    }

    pub(crate) fn class_pattern(
        &self,
        class: Expr<'a>,
        arguments: &[(Option<Name<'a>>, Pattern<'a>)],
    ) -> Result<PatternKind<'a>, Mistake> {
        let (mut positional, mut keywords) = (Vec::new(), Vec::new());
        for &(name, pattern) in arguments {
            match name {
                // In `C(a, _=b)`, CPython takes `_` as one more positional pattern.
                Some("_") if keywords.is_empty() && !positional.is_empty() => {
                    return Err(Mistake::WildcardAsName);
                }
                Some(name) => keywords.push((name, pattern)),
                None if keywords.is_empty() => positional.push(pattern),
                None => return Err(Mistake::PositionalAfterKeywordPattern),
            }
        }
        Ok(PatternKind::Class {
            class,
            positional: self.list(&positional),
            keywords: self.list(&keywords),
        })
    }
}

#[inline]
pub(crate) fn check_arguments(arguments: &[Argument<'_>]) -> Result<(), Placed> {
    let (mut has_keyword, mut has_mapping) = (false, false);
    for argument in arguments {
        match argument {
            Argument::Keyword(keyword) => {
                has_keyword = true;
                has_mapping |= keyword.name.is_none();
            }
            Argument::Positional(_) if !has_keyword => {}
            Argument::Positional(value) => {
                let mistake = match (&value.kind, has_mapping) {
                    (ExprKind::Starred(..), false) => continue,
                    (ExprKind::Starred(..), true) => Mistake::IterableAfterMapping,
                    (_, false) => Mistake::PositionalAfterKeyword,
                    (_, true) => Mistake::PositionalAfterMapping,
                };
                return Err(mistake.at(value.span));
            }
        }
    }
    Ok(())
}
