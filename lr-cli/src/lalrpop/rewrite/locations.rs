//! Rules that are only a location, such as `Start: Position = <offset:@L> => Position(offset);`
//!
//! In `grammar!` an empty rule has the position just after the token before it, and cannot see the
//! start of the next. The alternative that uses the rule can. So it takes over the rule's action.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use crate::lalrpop::code::{self, Use};
use crate::lalrpop::tree::{Grammar, LocationRule, Rule, Selection, Side, Symbol, SymbolKind};

pub fn inline_location_rules(grammar: &mut Grammar) {
    let found = grammar
        .rules
        .iter()
        .filter_map(|rule| Some((rule.name.clone(), as_location(rule, grammar)?)));
    let locations: HashMap<_, _> = found.collect();
    let mut still_used = HashSet::new();
    for rule in &mut grammar.rules {
        let is_param = |name: &str| rule.params.iter().any(|param| param.name == name);
        for symbol in rule.alternatives.iter_mut().flat_map(|it| &mut it.symbols) {
            if let Some(kind) = symbol
                .as_name()
                .filter(|name| !is_param(name))
                .and_then(|name| locations.get(name))
            {
                symbol.kind = kind.clone();
            }
        }
        rule.visit(&mut |symbol| still_used.extend(symbol.as_name().map(str::to_owned)));
    }
    // The comments of a rule that goes are kept before the next.
    let mut comments = Vec::new();
    grammar.rules.retain_mut(|rule| {
        let is_kept = !locations.contains_key(&rule.name) || still_used.contains(&rule.name);
        if is_kept {
            rule.comments.leading.splice(..0, comments.drain(..));
        } else {
            for it in [&rule.comments, &rule.alternatives[0].comments] {
                comments.extend(
                    it.leading
                        .iter()
                        .chain(&it.trailing)
                        .map(|it| it.replacen("///", "//", 1)),
                );
            }
        }
        is_kept
    });
    grammar.closing_comments.splice(..0, comments);
}

/// The symbol that can stand for `rule`, if that is only a location.
fn as_location(rule: &Rule, grammar: &Grammar) -> Option<SymbolKind> {
    let [alternative] = &rule.alternatives[..] else {
        return None;
    };
    let [
        Symbol {
            kind: SymbolKind::Location(side, None),
            selection,
            ..
        },
    ] = &alternative.symbols[..]
    else {
        return None;
    };
    if rule.visibility.is_some()
        || !rule.params.is_empty()
        || !rule.cfgs.is_empty()
        || !alternative.cfgs.is_empty()
    {
        return None;
    }
    // In an empty rule that LALRPOP reduces, `@R` too is the start of the next token.
    let side = if rule.is_inline { *side } else { Side::Left };
    let Some(action) = &alternative.action else {
        return Some(SymbolKind::Location(side, None));
    };
    // An action that can change something must run when it did.
    let is_changed = |(name, ty): &(String, String)| {
        code::mentions(ty, "mut") && action.variables.use_of(name) != Use::None
    };
    if action.is_fallible
        || code::may_leave_early(&action.code)
        || grammar.header.params.iter().any(is_changed)
    {
        return None;
    }
    let variable = match selection {
        Selection::Named(name) => name.clone(),
        _ => "offset".to_owned(),
    };
    let ty = rule.ty.as_ref()?.text.clone();
    let code = action.code.replace("<>", &variable);
    Some(SymbolKind::Location(
        side,
        Some(Rc::new(LocationRule { ty, variable, code })),
    ))
}
