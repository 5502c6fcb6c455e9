//! Terminals, from `%token`, from `%extern` and from use; and the built-in lexer's lexicon.

mod clauses;

use std::borrow::Cow;

pub use clauses::LexerFault;

use super::rules::Rules;
use super::semantics::LexerCode;
use super::{Fault, suggestion};
use crate::ast::{Atom, AtomKind, Extern, File, Name, RuleOrigin, TokenDeclaration, Transition};
use crate::grammar::{Terminal, TerminalKind};
use crate::ids::{CallbackId, ModeId, TerminalId, TriviaId};
use crate::lean::{Map, Set};
use crate::lexer::{Lexicon, Mode, ModeChange, Pattern, TokenRule};
use crate::source::Place;

pub(super) struct Tokens {
    pub(super) terminals: Vec<Terminal>,
    /// `None` under `%extern`, and for a file in another notation.
    pub(super) lexicon: Option<Lexicon>,
    pub(super) code: LexerCode,
    /// The tokens of `%indent`, which do not count for a value.
    pub(super) layout: Vec<TerminalId>,
    /// The terminal of each token of `%extern`.
    pub(super) extern_terminals: Vec<TerminalId>,
    pub(super) external: bool,
    pub(super) caseless: bool,
    /// For each [`AtomKind`], the terminals that a text stands for, in order.
    by_text: [Map<String, Vec<TerminalId>>; 3],
    status: Vec<Status>,
    mode_ids: Map<String, ModeId>,
    /// Texts that several tokens match, and that have been reported.
    ambiguous: Set<String>,
}

#[derive(Clone, Default)]
struct Status {
    /// Where it has been given a pattern, and in which mode.
    definitions: Map<ModeId, Place>,
    used: bool,
}

impl Tokens {
    pub(super) fn declare(file: &File, rules: &Rules<'_>, faults: &mut Vec<Fault>) -> Self {
        let native = file.header.is_some()
            || file
                .rules
                .iter()
                .any(|rule| rule.origin == RuleOrigin::Native)
            || file.tokens.iter().any(|token| token.pattern.is_some());
        let (external, caseless) = (file.external.is_some(), file.caseless.is_some());
        let mode = |name: &str, place| Mode {
            name: name.to_owned(),
            parent: None,
            rules: Vec::new(),
            allow_unused: false,
            place,
        };
        let mut modes = vec![mode("main", Place::NOWHERE)];
        let mut mode_ids = Map::from_iter([("main".to_owned(), ModeId::MAIN)]);
        for Name { text, place } in file.modes.iter().map(|mode| &mode.name) {
            if mode_ids.insert(text.clone(), ModeId::new(modes.len())) {
                modes.push(mode(text, *place));
            }
        }
        let mut tokens = Self {
            terminals: Vec::new(),
            lexicon: (native && !external).then(|| Lexicon {
                modes,
                caseless,
                bytes: file.bytes.is_some(),
                ..Lexicon::default()
            }),
            code: LexerCode::default(),
            layout: Vec::new(),
            extern_terminals: Vec::new(),
            external,
            caseless,
            by_text: Default::default(),
            status: Vec::new(),
            mode_ids,
            ambiguous: Set::default(),
        };
        tokens.add(TerminalKind::End, "end of input", Place::NOWHERE);
        if let Some(name) = &file.end {
            tokens.name_the_end(name, faults);
        }
        for declaration in &file.tokens {
            tokens.declare_token(declaration, faults);
        }
        if let Some(external) = &file.external {
            tokens.declare_extern(external, faults);
            refuse_lexer_declarations(file, faults);
        }
        for terminal in tokens.terminals.iter().filter(|t| {
            t.kind == TerminalKind::Named || t.kind == TerminalKind::End && file.end.is_some()
        }) {
            if let Some(index) = rules.find(&terminal.name) {
                faults.push(Fault::Redefined {
                    what: "token",
                    name: terminal.name.clone(),
                    place: rules.definitions[index].rule.name.place,
                    first: terminal.place,
                });
            }
        }
        tokens
    }

    fn add(&mut self, kind: TerminalKind, name: &str, place: Place) -> TerminalId {
        self.terminals.push(Terminal {
            name: name.to_owned(),
            kind,
            literal: (kind == TerminalKind::Literal).then(|| name.to_owned()),
            display_name: None,
            level: None,
            place,
            allow_unused: false,
            is_external: false,
        });
        self.status.push(Status::default());
        TerminalId::new(self.terminals.len() - 1)
    }

    fn name_the_end(&mut self, name: &Name, faults: &mut Vec<Fault>) {
        let end = &mut self.terminals[TerminalId::END.index()];
        end.display_name = Some(std::mem::replace(&mut end.name, name.text.clone()));
        end.place = name.place;
        self.register(AtomKind::Name, &name.text, TerminalId::END);
        self.define(TerminalId::END, ModeId::MAIN, name.place, faults);
    }

    fn key<'t>(&self, kind: AtomKind, text: &'t str) -> Cow<'t, str> {
        if kind == AtomKind::Literal && self.caseless {
            text.to_ascii_lowercase().into()
        } else {
            text.into()
        }
    }

    fn register(&mut self, kind: AtomKind, text: &str, id: TerminalId) {
        let key = self.key(kind, text).into_owned();
        let owners = self.by_text[kind as usize].get_or_insert(key, Default::default);
        if let Err(position) = owners.binary_search(&id) {
            owners.insert(position, id);
        }
    }

    fn owners(&self, kind: AtomKind, text: &str) -> &[TerminalId] {
        self.by_text[kind as usize]
            .get(&*self.key(kind, text))
            .map_or(&[], Vec::as_slice)
    }

    pub(super) fn find(&self, atom: &Atom) -> Option<TerminalId> {
        self.owners(atom.kind, &atom.text).first().copied()
    }

    pub(super) fn has_name(&self, name: &str) -> bool {
        !self.owners(AtomKind::Name, name).is_empty()
    }

    pub(super) fn texts(&self, kind: AtomKind) -> impl Iterator<Item = &str> {
        self.by_text[kind as usize].keys().map(String::as_str)
    }

    fn find_or_add(&mut self, kind: AtomKind, text: &str, place: Place) -> TerminalId {
        if let Some(&id) = self.owners(kind, text).first() {
            return id;
        }
        let terminal_kind = match kind {
            AtomKind::Name => TerminalKind::Named,
            AtomKind::Literal => TerminalKind::Literal,
            AtomKind::Regex => TerminalKind::Regex,
        };
        let id = self.add(terminal_kind, text, place);
        self.register(kind, text, id);
        id
    }

    /// Notes that the terminal has a pattern. It may have one in each mode.
    fn define(&mut self, id: TerminalId, mode: ModeId, place: Place, faults: &mut Vec<Fault>) {
        let definitions = &mut self.status[id.index()].definitions;
        if let Some(&first) = definitions.get(&mode) {
            let name = self.terminals[id.index()].name.clone();
            faults.push(Fault::Redefined {
                what: "token",
                name,
                place,
                first,
            });
        } else {
            definitions.insert(mode, place);
        }
    }

    fn declare_token(&mut self, declaration: &TokenDeclaration, faults: &mut Vec<Fault>) {
        let id = declaration.name.as_ref().map(|name| {
            let id = self.find_or_add(AtomKind::Name, &name.text, name.place);
            let terminal = &mut self.terminals[id.index()];
            terminal.allow_unused |= declaration.allow_unused;
            if let Some(display_name) = &declaration.display_name {
                terminal.display_name = Some(display_name.text.clone());
            } else if terminal.display_name.is_none() {
                terminal.display_name.clone_from(&declaration.alias);
            }
            id
        });
        let Some(pattern) = &declaration.pattern else {
            return;
        };
        let mode = declaration
            .mode
            .as_ref()
            .map_or(ModeId::MAIN, |name| self.mode(name, faults));
        if let (Some(id), Some(name)) = (id, &declaration.name) {
            let fixed = pattern.kind == AtomKind::Literal && declaration.callback.is_none();
            let is_first = self.status[id.index()].definitions.is_empty();
            let literal = &mut self.terminals[id.index()].literal;
            let agrees = is_first || literal.as_ref() == Some(&pattern.text);
            *literal = (fixed && agrees).then(|| pattern.text.clone());
            self.define(id, mode, name.place, faults);
            self.register(pattern.kind, &pattern.text, id);
        }
        let mode_change = declaration
            .transition
            .as_ref()
            .map(|transition| match transition {
                Transition::Push(name) => ModeChange::Push(self.mode(name, faults)),
                Transition::Pop => ModeChange::Pop,
            });
        let callback = declaration.callback.as_ref().map(|code| {
            self.code.callbacks.push(code.clone());
            CallbackId::new(self.code.callbacks.len() - 1)
        });
        if let Some(lexicon) = &mut self.lexicon {
            let trivia = declaration.trivia.as_ref().map(|name| {
                let known = lexicon.trivia.iter().position(|it| *it == name.text);
                lexicon
                    .trivia
                    .extend(known.is_none().then(|| name.text.clone()));
                TriviaId::new(known.unwrap_or(lexicon.trivia.len() - 1))
            });
            lexicon.add_rule(TokenRule {
                trivia,
                mode,
                mode_change,
                callback,
                ..token_rule(pattern, id)
            });
        }
    }

    fn mode(&self, name: &Name, faults: &mut Vec<Fault>) -> ModeId {
        let Some(Lexicon { modes, .. }) = &self.lexicon else {
            return ModeId::MAIN;
        };
        self.mode_ids.get(&name.text).copied().unwrap_or_else(|| {
            let similar = suggestion(&name.text, modes.iter().map(|mode| &*mode.name), faults);
            faults.push(Fault::UndefinedMode {
                name: name.text.clone(),
                place: name.place,
                similar,
            });
            ModeId::MAIN
        })
    }

    fn declare_extern(&mut self, external: &Extern, faults: &mut Vec<Fault>) {
        for token in &external.tokens {
            let id = self.find_or_add(token.atom.kind, &token.atom.text, token.atom.place);
            self.define(id, ModeId::MAIN, token.atom.place, faults);
            let terminal = &mut self.terminals[id.index()];
            terminal.allow_unused |= token.allow_unused;
            terminal.is_external = true;
            if let Some(display_name) = &token.display_name {
                terminal.display_name = Some(display_name.text.clone());
            }
            self.extern_terminals.push(id);
        }
    }

    /// Notes a use of `atom` in a rule, and declares it if use does. False for an unknown name.
    pub(super) fn note_use(&mut self, atom: &Atom, faults: &mut Vec<Fault>) -> bool {
        let id = match *self.owners(atom.kind, &atom.text) {
            [id] => id,
            [] if atom.kind == AtomKind::Name && atom.text != "error" => return false,
            [] => self.declare_by_use(atom, faults),
            _ if self.ambiguous.contains(&atom.spelling()) => return true,
            ref owners => {
                let tokens = owners
                    .iter()
                    .map(|id| self.terminals[id.index()].name.clone())
                    .collect();
                faults.push(Fault::AmbiguousLiteral {
                    text: atom.spelling(),
                    place: atom.place,
                    tokens,
                });
                self.ambiguous.insert(atom.spelling());
                return true;
            }
        };
        self.status[id.index()].used = true;
        true
    }

    fn declare_by_use(&mut self, atom: &Atom, faults: &mut Vec<Fault>) -> TerminalId {
        if self.external && atom.kind != AtomKind::Name {
            let similar = suggestion(&atom.text, self.texts(AtomKind::Literal), faults);
            faults.push(match atom.kind {
                AtomKind::Regex => Fault::LexerUnderExtern {
                    what: "a regex",
                    place: atom.place,
                },
                _ => Fault::LiteralNotInExtern {
                    spelling: atom.spelling(),
                    place: atom.place,
                    similar,
                },
            });
        }
        let id = self.find_or_add(atom.kind, &atom.text, atom.place);
        self.define(id, ModeId::MAIN, atom.place, faults);
        if atom.kind == AtomKind::Name {
            self.terminals[id.index()].kind = TerminalKind::Error;
        } else if let Some(lexicon) = &mut self.lexicon {
            lexicon.add_rule(token_rule(atom, Some(id)));
        }
        id
    }

    /// The checks that need every token, also those declared by use.
    pub(super) fn finish(&mut self, file: &File, faults: &mut Vec<Fault>) {
        let declared = file.tokens.iter().map(|token| &token.display_name);
        let external = file
            .external
            .iter()
            .flat_map(|e| &e.tokens)
            .map(|token| &token.display_name);
        for name in declared.chain(external).flatten() {
            let is_named_so = |id: &TerminalId| {
                self.terminals[id.index()].display_name.as_ref() == Some(&name.text)
            };
            if !self
                .owners(AtomKind::Literal, &name.text)
                .iter()
                .all(is_named_so)
            {
                faults.push(Fault::DisplayNameIsLiteral {
                    text: name.text.clone(),
                    place: name.place,
                });
            }
        }
        if self.lexicon.is_some() {
            self.resolve_clauses(file, faults);
        }
    }

    pub(super) fn undefined(&self) -> Vec<TerminalId> {
        let lacks_pattern = |(index, status): (usize, &Status)| {
            (status.used && status.definitions.is_empty()).then(|| TerminalId::new(index))
        };
        self.status
            .iter()
            .enumerate()
            .filter_map(lacks_pattern)
            .collect()
    }
}

fn pattern_of(atom: &Atom) -> Pattern {
    match atom.kind {
        AtomKind::Regex => Pattern::Regex(atom.text.clone()),
        _ => Pattern::Literal(atom.text.clone()),
    }
}

fn token_rule(pattern: &Atom, terminal: Option<TerminalId>) -> TokenRule {
    TokenRule {
        pattern: pattern_of(pattern),
        terminal,
        trivia: None,
        after: Vec::new(),
        mode: ModeId::MAIN,
        mode_change: None,
        callback: None,
        contextual: false,
        place: pattern.place,
    }
}

fn refuse_lexer_declarations(file: &File, faults: &mut Vec<Fault>) {
    let tokens = file
        .tokens
        .iter()
        .filter(|token| token.pattern.is_some() || token.guard.is_some());
    let tokens = tokens.map(|t| {
        (
            if t.name.is_some() {
                "`%token`"
            } else {
                "`%skip`"
            },
            t.place,
        )
    });
    let others = [
        ("`%caseless`", file.caseless),
        ("`%contextual`", file.contextual.first().map(|it| it.place)),
        ("`%pattern`", file.patterns.first().map(|it| it.name.place)),
        ("`%indent`", file.indent.as_ref().map(|it| it.place)),
        ("`%hook`", file.hook.as_ref().map(|it| it.place)),
        ("`%bytes`", file.bytes),
    ];
    let found = tokens.chain(
        others
            .into_iter()
            .filter_map(|(what, place)| Some((what, place?))),
    );
    faults.extend(found.map(|(what, place)| Fault::LexerUnderExtern { what, place }));
}
