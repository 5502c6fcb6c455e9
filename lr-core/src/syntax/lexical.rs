//! The declarations of the built-in lexer.

use super::attributes::Attribute;
use super::directive::{DECLARATION, DIRECTIVES, MODIFIERS};
use super::fault::{FaultKind, ForeignSyntax};
use super::reader::{Read, Reader};
use super::tokens::{BRACE, Kind};
use crate::ast::{
    Code, Guard, Hook, Indent, Mode, Name, NamedPattern, TokenDeclaration, Transition,
};
use crate::source::Place;

const PATTERN: &str = "a literal such as `\"+\"` or a regex such as `r\"[0-9]+\"`";

impl Reader<'_, '_> {
    pub(super) fn mode(&mut self, allow_unused: bool) -> Read<()> {
        let mode = self.name("the name of the mode")?;
        let parent = self
            .eat(':')
            .then(|| self.name("the name of the mode that it inherits from"));
        self.reading.file.modes.push(Mode {
            name: mode.clone(),
            parent: parent.transpose()?,
            allow_unused,
        });
        if self.kind() != BRACE {
            return Err(self.expected("`{` and the tokens of the mode"));
        }
        self.inside(|reader| {
            while !reader.at_end() {
                let start = reader.at;
                let item = |reader: &mut Self, attributes: &[Attribute]| {
                    reader.mode_item(attributes, &mode, allow_unused)
                };
                if !reader.eat(';') && reader.configured(item).is_err() {
                    reader.skip_item(start);
                }
            }
        });
        Ok(())
    }

    fn mode_item(&mut self, attributes: &[Attribute], mode: &Name, allow_unused: bool) -> Read<()> {
        let allow_unused = self.apply_to_declaration(attributes) | allow_unused;
        let start = self.at;
        if !self.eat('%') {
            return Err(self.stop(FaultKind::NotInMode, self.place()));
        }
        let name = self.directive_name()?;
        let kind = match &*name {
            "token" | "skip" => return self.token(start, Some(mode), allow_unused),
            word if DIRECTIVES.contains(&word) || MODIFIERS.contains(&word) => FaultKind::NotInMode,
            _ => FaultKind::UnknownDirective(name),
        };
        Err(self.stop(kind, self.place_from(start)))
    }

    /// After `%token` or `%skip`.
    pub(super) fn token(
        &mut self,
        start: usize,
        mode: Option<&Name>,
        allow_unused: bool,
    ) -> Read<()> {
        let tokens = self.tokens;
        let is_token = tokens.is_word(start + 1, "token");
        if is_token && self.is('<') {
            return Err(self.foreign_syntax(ForeignSyntax::Type, self.place()));
        }
        let name = if is_token || tokens.is_name(self.at) && tokens.is_equals(self.at + 1) {
            self.name("the name of the token")?
        } else {
            Name {
                text: String::new(),
                place: Place::NOWHERE,
            }
        };
        let mut token = TokenDeclaration {
            mode: mode.cloned(),
            allow_unused,
            ..TokenDeclaration::undefined(name.clone())
        };
        if is_token {
            token.display_name = self.display_name()?;
            if self.is(':') {
                return Err(self.expected("`=`"));
            }
        } else {
            token.trivia = token.name.take().filter(|name| !name.text.is_empty());
        }
        let has_equals = !name.text.is_empty() && self.eat('=');
        if is_token && !has_equals {
            if !self.is(';') {
                return Err(self.stop(FaultKind::TokenWithoutPattern(name.text), name.place));
            }
            if !self.reading.is_discarding {
                self.reading.tokens_for_hook.push(name);
            }
        } else if is_token && tokens.is_name(self.at) && tokens.is_word(self.at + 1, "if") {
            token.guard = Some(self.guard(mode)?);
        } else {
            self.pattern_and_clauses(&mut token)?;
        }
        token.place = self.place_from(start);
        self.reading.file.tokens.push(token);
        self.semicolon(DECLARATION)
    }

    /// A pattern, and then `after`, a callback and a change of mode, in any order.
    fn pattern_and_clauses(&mut self, token: &mut TokenDeclaration) -> Read<()> {
        token.pattern = Some(self.quoted(PATTERN)?);
        loop {
            let start = self.at;
            if self.tokens.is_word(start, "if") {
                return Err(self.stop(FaultKind::GuardOnPattern, self.place()));
            }
            if token.after.is_empty() && !self.tokens.starts_rule(start) && self.eat_word("after") {
                token.after = self.members_before(&["push", "pop"])?;
            }
            if token.callback.is_none() {
                token.callback = self.callback()?;
            }
            if token.transition.is_none() {
                token.transition = self.transition()?;
            }
            if self.at == start {
                return Ok(());
            }
        }
    }

    fn guard(&mut self, mode: Option<&Name>) -> Read<Guard> {
        let base = self.symbol_name("a token")?;
        if mode.is_some() {
            return Err(self.stop(FaultKind::GuardInMode, self.place()));
        }
        self.bump();
        Ok(Guard {
            base,
            code: self.function()?,
        })
    }

    pub(super) fn named_pattern(&mut self) -> Read<()> {
        let name = self.name("the name of the pattern")?;
        if !self.eat('=') {
            return Err(self.expected("`=` and a regex"));
        }
        let pattern = self.quoted(PATTERN)?;
        self.reading
            .file
            .patterns
            .push(NamedPattern { name, pattern });
        Ok(())
    }

    pub(super) fn indent(&mut self, start: usize, allow_unused: bool) -> Read<()> {
        let mut token = |what| {
            if self.tokens.is_word(self.at, "except") {
                return Err(self.expected(what));
            }
            let name = self.name(what)?;
            let display_name = self.display_name()?;
            let token = TokenDeclaration {
                display_name,
                allow_unused,
                ..TokenDeclaration::undefined(name.clone())
            };
            self.reading.file.tokens.push(token);
            Ok(name)
        };
        let tokens = [
            token("a name for the end of a line, as in `%indent NEWLINE INDENT DEDENT;`")?,
            token("a name for the start of a block, as in `%indent NEWLINE INDENT DEDENT;`")?,
            token("a name for the end of a block, as in `%indent NEWLINE INDENT DEDENT;`")?,
        ];
        let listed = if self.eat_word("except") {
            self.members_before(&[])?
        } else {
            Vec::new()
        };
        let (pairs, []) = listed.as_chunks() else {
            return Err(self.expected("the bracket that closes the last one: `except` takes pairs"));
        };
        let (brackets, place) = (pairs.to_vec(), self.place_from(start));
        self.reading.file.indent = Some(Indent {
            tokens,
            brackets,
            place,
        });
        Ok(())
    }

    pub(super) fn hook(&mut self, start: usize) -> Read<()> {
        let tokens = self.tokens;
        let end = tokens.type_run(self.at, |at| tokens.is_word(at, "on") || tokens.is(at, '='));
        if end == self.at {
            return Err(self.expected("the type of the hook's state, or `()`"));
        }
        let state = self.ty(end)?;
        let triggers = if self.eat_word("on") {
            self.members_before(&[])?
        } else {
            Vec::new()
        };
        if !self.eat_arrow() {
            return Err(
                self.expected("`=>` and a function, as in `%hook State on TOKEN => function;`")
            );
        }
        let (function, place) = (self.function()?, self.place_from(start));
        self.reading.file.hook = Some(Hook {
            state,
            triggers,
            function,
            place,
        });
        Ok(())
    }

    fn callback(&mut self) -> Read<Option<Code>> {
        self.eat_arrow().then(|| self.function()).transpose()
    }

    /// A Rust expression that runs to the end of the declaration, or to its next clause.
    fn function(&mut self) -> Read<Code> {
        let tokens = self.tokens;
        let starts_clause = |at| {
            ["push", "pop", "after"]
                .iter()
                .any(|word| tokens.is_word(at, word))
        };
        let end = tokens.expression_run(self.at, |at, after_operand| {
            after_operand && (starts_clause(at) || tokens.starts_item(at))
        });
        self.code(end, "a function")
    }

    fn transition(&mut self) -> Read<Option<Transition>> {
        Ok(
            if self.kind() != Kind::Name || self.tokens.starts_rule(self.at) {
                None
            } else if self.eat_word("push") {
                Some(Transition::Push(self.name("the name of a mode")?))
            } else {
                self.eat_word("pop").then_some(Transition::Pop)
            },
        )
    }
}
