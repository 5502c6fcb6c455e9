//! Writes rules, alternatives and symbols.

use super::{Writer, plain_comment};
use crate::lalrpop::analysis::UNIT;
use crate::lalrpop::tree::{Alternative, Param, Rule, Symbol, SymbolKind};

impl Writer<'_> {
    pub(super) fn rule(&mut self, rule: &Rule) {
        self.text.push('\n');
        self.docs(&rule.comments.leading);
        let mut attributes = rule.cfgs.clone();
        attributes.extend(rule.is_inline.then(|| "#[inline]".to_owned()));
        self.attributes(&attributes, rule.place);
        self.text
            .extend(rule.visibility.iter().map(|it| format!("{it} ")));
        self.text += &rule.name;
        if !rule.params.is_empty() {
            let spell = |param: &Param| {
                format!(
                    "{}{}",
                    if param.is_const { "const " } else { "" },
                    param.name
                )
            };
            self.text += &format!(
                "<{}>",
                rule.params.iter().map(spell).collect::<Vec<_>>().join(", ")
            );
        }
        let ty = self.analysis.type_of_rule(rule).unwrap_or_default();
        if ty != UNIT {
            self.put(
                &format!(": {ty}"),
                rule.ty.as_ref().map_or(rule.place, |it| it.place),
            );
        }
        // A rule with no alternative matches nothing, but `= ;` would match the empty text. An entry
        // point must derive something, and `parse` never takes `error`.
        self.text += match (rule.alternatives.is_empty(), &rule.visibility) {
            (false, _) => " =",
            (true, None) => " = #[cfg(false)] %empty",
            (true, Some(_)) => " = error",
        };
        let has_notes = |it: &Alternative| !it.comments.leading.is_empty() || !it.cfgs.is_empty();
        let is_tall = rule.alternatives.len() > 1
            || rule.alternatives.iter().any(has_notes)
            || !rule.closing_comments.is_empty();
        for alternative in &rule.alternatives {
            if is_tall {
                self.text
                    .extend((!self.text.ends_with('\n')).then_some('\n'));
                self.comment_lines(&alternative.comments.leading);
                self.put("", alternative.place);
                self.text
                    .extend(alternative.cfgs.iter().map(|cfg| format!("{cfg}\n")));
                self.text.push('|');
            }
            self.alternative(alternative, rule, &ty);
            if is_tall {
                self.end_line(&alternative.comments);
            }
        }
        self.comment_lines(&rule.closing_comments);
        self.text.push(';');
        let lone = rule.alternatives.first().filter(|_| !is_tall);
        self.text.extend(
            lone.and_then(|it| it.comments.trailing.as_ref())
                .map(|it| format!(" {}", plain_comment(it))),
        );
        self.end_line(&rule.comments);
    }

    /// The `///` lines just before a rule stay doc comments, unless rustdoc would find a test in them.
    fn docs(&mut self, comments: &[String]) {
        let is_doc = |it: &&String| it.starts_with("///") && !it.starts_with("////");
        let (others, docs) =
            comments.split_at(comments.len() - comments.iter().rev().take_while(is_doc).count());
        if docs
            .iter()
            .any(|line| line.contains("```") || line.starts_with("///    "))
        {
            return self.comment_lines(comments);
        }
        self.comment_lines(others);
        self.text
            .extend(docs.iter().map(|line| format!("{line}\n")));
    }

    fn alternative(&mut self, alternative: &Alternative, rule: &Rule, ty: &str) {
        if let Some(condition) = &alternative.condition {
            let not = if condition.expected { "" } else { "!" };
            self.put(&format!(" %if {not}{}", condition.param), condition.place);
        }
        let translated = self.translate_action(alternative, rule, ty);
        let symbols = alternative.symbols.iter().zip(&translated.bindings);
        for (symbol, binding) in symbols.filter(|(symbol, _)| !symbol.is_location()) {
            self.put(" ", symbol.place);
            self.text.extend(binding.iter().map(|it| format!("{it}:")));
            self.symbol(symbol);
        }
        if alternative.symbols.iter().all(Symbol::is_location) {
            self.put(" %empty", alternative.place);
        }
        if let Some(body) = translated.body {
            let place = alternative
                .action
                .as_ref()
                .map_or(alternative.place, |it| it.place);
            self.put(&format!(" {{ {body} }}"), place);
        }
    }

    fn symbol(&mut self, symbol: &Symbol) {
        let (open, separator, close) = match &symbol.kind {
            SymbolKind::Atom(atom) => return self.put(&atom.kind.spell(&atom.text), symbol.place),
            SymbolKind::Constant(value) => return self.put(value, symbol.place),
            SymbolKind::Error => return self.put("error", symbol.place),
            SymbolKind::Location(..) => return,
            SymbolKind::Apply(name, _) => (format!("{name}<"), ", ", '>'),
            SymbolKind::Group(_) => ("(".to_owned(), " ", ')'),
            SymbolKind::Repeat(_, operator) => (String::new(), "", *operator),
        };
        self.put(&open, symbol.place);
        for (index, child) in symbol
            .children()
            .iter()
            .filter(|it| !it.is_location())
            .enumerate()
        {
            self.text += if index == 0 { "" } else { separator };
            self.symbol(child);
        }
        self.put(&close.to_string(), symbol.place);
    }
}
