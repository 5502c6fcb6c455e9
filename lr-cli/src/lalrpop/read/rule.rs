//! Rules, alternatives and symbols.

use lr_core::ast::Limit;

use super::{Attribute, Read, Reader, error};
use crate::lalrpop::tree::{
    Action, Alternative, Associativity, Condition, Param, Rule, Selection, Side, Symbol,
    SymbolKind, Test, Type,
};

impl Reader<'_> {
    pub(super) fn rule(&mut self) -> Read<Rule> {
        let mut attributes = self.attributes()?;
        let start = self.at;
        if self.eat("pub") && self.is("(") {
            self.at = self.tokens.after(self.at);
        }
        let visibility = (self.at > start).then(|| self.tokens.join(start..self.at));
        let start = self.at;
        let mut rule = Rule::new(self.name("a rule")?, Vec::new(), self.place_from(start));
        (rule.visibility, rule.cfgs) = (visibility, self.cfgs(&mut attributes));
        for attribute in &attributes {
            match attribute.name {
                "inline" => rule.is_inline = true,
                _ => self.leave_out(attribute),
            }
        }
        if self.is("<") {
            rule.params = self.list("<", ">", |reader| {
                let name = reader.name("the name of a parameter")?;
                Ok(Param {
                    name,
                    is_const: false,
                })
            })?;
        }
        if rule.params.len() > Limit::Parameters.most() {
            return Err(error(
                rule.place,
                format!(
                    "this rule has more than {} parameters",
                    Limit::Parameters.most()
                ),
            ));
        }
        if self.eat(":") {
            let start = self.at;
            let text = self.type_text(&["=", "{"])?.replace("( )", "()");
            rule.ty = Some(Type {
                text,
                place: self.place_from(start),
            });
        }
        if self.tokens.has_operator(self.at, "=>") || !self.eat("=") {
            return Err(self.expected("`=` after the name of a rule"));
        }
        let leading = self.comments_before(self.tokens.bytes(self.at - 1).end);
        if self.is("{") {
            rule.alternatives = self.list("{", "}", |reader| reader.alternative(","))?;
            rule.closing_comments = self.comments_before(self.tokens.bytes(self.at - 1).end);
            self.eat(";");
        } else {
            rule.alternatives.push(self.alternative(";")?);
            if self.tokens.before(self.at, 1) != ";" {
                return Err(self.expected("`;`"));
            }
        }
        rule.comments = self.finish_comments(leading);
        Ok(rule)
    }

    /// It takes the `terminator` too, if that follows.
    fn alternative(&mut self, terminator: &str) -> Read<Alternative> {
        let mut attributes = self.attributes()?;
        let start = self.at;
        let mut alternative =
            Alternative::new(self.symbols(0)?, self.place(start..self.at.max(start + 1)));
        alternative.cfgs = self.cfgs(&mut attributes);
        for attribute in &attributes {
            self.apply_attribute(attribute, &mut alternative)?;
        }
        if self.eat("if") {
            alternative.condition = Some(self.condition()?);
        }
        let mut leading = Vec::new();
        if self.tokens.has_operator(self.at, "=>@") {
            // `=>@L` is the same as selecting an `@L` at the end.
            self.at += 2;
            alternative
                .symbols
                .iter_mut()
                .for_each(|it| it.selection = Selection::None);
            let location = self.symbol(0)?;
            alternative.symbols.push(Symbol {
                selection: Selection::Anonymous,
                ..location
            });
        } else if self.eat_operator("=>") {
            let is_fallible = self.eat("?");
            leading = self.comments_so_far();
            alternative.action = Some(self.action(is_fallible)?);
        } else if alternative.symbols.is_empty() {
            return Err(self.expected("a symbol or `=>`"));
        }
        self.eat(terminator);
        alternative.comments = self.finish_comments(leading);
        Ok(alternative)
    }

    fn action(&mut self, is_fallible: bool) -> Read<Action> {
        let (start, end) = (self.at, self.end_of_code());
        while self.at < end {
            // No expression has this outside its brackets.
            if self.tokens.has_operator(self.at, "=>") {
                let missing = error(
                    self.place(start..self.at),
                    "this action runs into the next alternative",
                );
                return Err(Box::new(
                    missing.help("put a `,` or a `;` after the action"),
                ));
            }
            self.at = self.tokens.after(self.at);
        }
        Ok(Action::new(
            self.code(start..end),
            is_fallible,
            self.place_from(start),
        ))
    }

    fn apply_attribute(
        &mut self,
        attribute: &Attribute,
        alternative: &mut Alternative,
    ) -> Read<()> {
        let text = self.tokens.join(attribute.tokens.clone()).replace(' ', "");
        let value = |start: &str| text.strip_prefix(start)?.strip_suffix("\")]");
        let malformed = |example: &str| {
            let malformed = error(self.place(attribute.tokens.clone()), "malformed attribute");
            Box::new(malformed.help(format!("write it as in {example}")))
        };
        match attribute.name {
            "precedence" => {
                let level = value("#[precedence(level=\"").and_then(|it| it.parse().ok());
                alternative.level =
                    Some(level.ok_or_else(|| malformed("`#[precedence(level = \"1\")]`"))?);
            }
            "assoc" => {
                alternative.associativity = Some(match value("#[assoc(side=\"") {
                    Some("left") => Associativity::Left,
                    Some("right") => Associativity::Right,
                    Some("none") => Associativity::None,
                    Some("all") => Associativity::All,
                    _ => {
                        return Err(malformed(
                            "`#[assoc(side = \"left\")]`, or with `right`, `none` or `all`",
                        ));
                    }
                });
            }
            _ => self.leave_out(attribute),
        }
        Ok(())
    }

    /// After the `if`.
    fn condition(&mut self) -> Read<Condition> {
        let start = self.at;
        let param = self.name("a parameter of the macro")?;
        let Some(operator) = ["==", "!=", "~~", "!~"]
            .into_iter()
            .find(|it| self.eat_operator(it))
        else {
            return Err(self.expected("`==`, `!=`, `~~` or `!~`"));
        };
        let text = self.string("a string")?;
        Ok(Condition {
            param,
            test: if operator.ends_with('~') {
                Test::Matches(text)
            } else {
                Test::Equals(text)
            },
            expected: !operator.starts_with('!'),
            place: self.place_from(start),
        })
    }

    fn symbols(&mut self, depth: usize) -> Read<Vec<Symbol>> {
        let mut symbols = Vec::new();
        while !self.tokens.is_end(self.at)
            && !matches!(self.tokens.text(self.at), "," | ";" | "=" | "if")
        {
            symbols.push(self.selected_symbol(depth)?);
        }
        Ok(symbols)
    }

    /// A symbol, perhaps in angle brackets.
    fn selected_symbol(&mut self, depth: usize) -> Read<Symbol> {
        if !self.eat("<") {
            return self.symbol(depth);
        }
        let colon = self.tokens.after(self.at + usize::from(self.is("mut")));
        let mut selection = Selection::Anonymous;
        if self.tokens.text(colon) == ":" && (self.tokens.is_name(self.at) || self.is("(")) {
            selection = Selection::Named(self.tokens.join(self.at..colon));
            self.at = colon + 1;
        }
        let symbol = self.symbol(depth)?;
        self.expect(">")?;
        Ok(Symbol {
            selection,
            ..symbol
        })
    }

    fn symbol(&mut self, depth: usize) -> Read<Symbol> {
        let start = self.at;
        self.check_depth(depth)?;
        // `A<B>` uses a macro, but `A <B>` is two symbols.
        let is_macro = self.tokens.is_name(start)
            && self.tokens.source[self.tokens.bytes(start).end..].starts_with('<');
        let kind = if self.eat("!") {
            SymbolKind::Error
        } else if self.eat("@") {
            let side = if self.eat("L") {
                Side::Left
            } else {
                self.expect("R").map(|()| Side::Right)?
            };
            SymbolKind::Location(side, None)
        } else if self.eat("(") {
            let mut members = self.symbols(depth + 1)?;
            self.expect(")")?;
            match members.len() {
                1 => members.remove(0).kind,
                _ => SymbolKind::Group(members),
            }
        } else if is_macro {
            let name = self.name("a macro")?;
            SymbolKind::Apply(
                name,
                self.list("<", ">", |reader| reader.selected_symbol(depth + 1))?,
            )
        } else {
            SymbolKind::Atom(self.atom("a symbol")?)
        };
        let mut symbol = Symbol::new(kind, self.place_from(start));
        while let Some(operator) = ['*', '+', '?']
            .into_iter()
            .find(|it| self.eat(&it.to_string()))
        {
            symbol = Symbol::new(
                SymbolKind::Repeat(Box::new(symbol), operator),
                self.place_from(start),
            );
            self.check_depth(depth + height(&symbol))?;
        }
        Ok(symbol)
    }

    fn check_depth(&self, depth: usize) -> Read<()> {
        let most = Limit::Terms.most();
        if depth > most {
            return Err(error(
                self.place(self.at..self.at + 1),
                format!("groups and repetitions nest more than {most} deep"),
            ));
        }
        Ok(())
    }
}

fn height(symbol: &Symbol) -> usize {
    symbol
        .children()
        .iter()
        .map(|child| 1 + height(child))
        .max()
        .unwrap_or(0)
}
