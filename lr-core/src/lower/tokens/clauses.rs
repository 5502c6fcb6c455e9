//! The lexer's declarations that mention other tokens or modes. They are resolved last, since a
//! token may be declared by its use in any rule.

use proc_macro2::{TokenStream, TokenTree};

use super::{Tokens, pattern_of};
use crate::ast::{self, Atom, AtomKind, File, Name};
use crate::grammar::Algorithm;
use crate::ids::{GuardId, ModeId, TerminalId, TriviaId};
use crate::lexer::{GuardedToken, Hook, Indent, Lexicon};
use crate::lower::Fault;
use crate::syntax::strings_in;

/// How long a chain of modes may be, in which each inherits from the next.
const MOST_ANCESTORS: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LexerFault {
    /// What follows `clause` is no token.
    NotAToken {
        spelling: String,
        clause: &'static str,
    },
    /// The base of a guarded token is not a token that is declared before it.
    GuardWithoutBase { base: String },
    /// A guard mentions this param, and the algorithm is `glr`.
    GuardUnderGlr { param: String },
    /// A mode inherits from itself, or from two others.
    BadParent { mode: String, is_cycle: bool },
    /// A mode has more than this many ancestors.
    TooManyAncestors { mode: String, most: usize },
    /// A token both opens and closes brackets of `%indent`.
    OpensAndCloses { spelling: String },
}

impl Tokens {
    pub(super) fn resolve_clauses(&mut self, file: &File, faults: &mut Vec<Fault>) {
        self.resolve_parents(file, faults);
        let Some(mut lexicon) = self.lexicon.take() else {
            return;
        };
        let contextual = self.resolve(file, &file.contextual, "%contextual", faults);
        let declarations = file.tokens.iter().filter(|token| token.pattern.is_some());
        for (rule, declaration) in lexicon.rules.iter_mut().zip(declarations) {
            rule.after = self.resolve(file, &declaration.after, "after", faults);
        }
        for rule in &mut lexicon.rules {
            rule.contextual = rule.terminal.is_some_and(|id| contextual.contains(&id));
        }
        for ast::NamedPattern { name, pattern } in &file.patterns {
            if let Some(&(_, _, first)) = lexicon.patterns.iter().find(|it| it.0 == name.text) {
                faults.push(Fault::Redefined {
                    what: "pattern",
                    name: name.text.clone(),
                    place: name.place,
                    first,
                });
            }
            (lexicon.patterns).push((name.text.clone(), pattern_of(pattern), pattern.place));
        }
        lexicon.indent = file.indent.as_ref().map(|it| self.indent(file, it, faults));
        self.guards(file, &contextual, &mut lexicon, faults);
        lexicon.hook = (file.hook.as_ref()).map(|it| self.hook(file, it, &lexicon, faults));
        let code = self
            .code
            .callbacks
            .iter()
            .chain(self.code.guards.iter().map(|guard| &guard.0));
        lexicon.code_strings = code.flat_map(|code| strings_in(&code.tokens)).collect();
        self.lexicon = Some(lexicon);
    }

    /// The terminals that `atoms` stand for, after the keyword `clause`.
    fn resolve(
        &self,
        file: &File,
        atoms: &[Atom],
        clause: &'static str,
        faults: &mut Vec<Fault>,
    ) -> Vec<TerminalId> {
        let mut ids = Vec::new();
        for atom in atoms {
            let owners = self.owners(atom.kind, &atom.text);
            if owners.is_empty() && !file.incomplete {
                let spelling = atom.spelling();
                faults.push(Fault::Lexer(
                    LexerFault::NotAToken { spelling, clause },
                    atom.place,
                ));
            }
            ids.extend(owners);
        }
        ids
    }

    /// The terminal of a declared name, which gets its text from something other than a pattern.
    fn given(&mut self, name: &Name, faults: &mut Vec<Fault>) -> TerminalId {
        let id = self.find_or_add(AtomKind::Name, &name.text, name.place);
        self.define(id, ModeId::MAIN, name.place, faults);
        id
    }

    fn resolve_parents(&mut self, file: &File, faults: &mut Vec<Fault>) {
        for ast::Mode {
            name,
            parent,
            allow_unused,
        } in &file.modes
        {
            let (id, parent_id) = (
                self.mode(name, faults),
                parent.as_ref().map(|it| self.mode(it, faults)),
            );
            let Some(lexicon) = &mut self.lexicon else {
                return;
            };
            lexicon.modes[id.index()].allow_unused |= allow_unused;
            let Some((parent, parent_id)) = parent.as_ref().zip(parent_id) else {
                continue;
            };
            let is_cycle = lexicon
                .lineage(parent_id)
                .take(MOST_ANCESTORS)
                .any(|ancestor| ancestor == id);
            let slot = &mut lexicon.modes[id.index()].parent;
            if is_cycle || slot.is_some_and(|earlier| earlier != parent_id) {
                let mode = name.text.clone();
                faults.push(Fault::Lexer(
                    LexerFault::BadParent { mode, is_cycle },
                    parent.place,
                ));
            } else {
                *slot = Some(parent_id);
            }
        }
        let Some(lexicon) = &mut self.lexicon else {
            return;
        };
        for id in lexicon.mode_ids() {
            if lexicon.lineage(id).nth(MOST_ANCESTORS + 1).is_some() {
                let mode = &mut lexicon.modes[id.index()];
                let fault = LexerFault::TooManyAncestors {
                    mode: mode.name.clone(),
                    most: MOST_ANCESTORS,
                };
                faults.push(Fault::Lexer(fault, mode.place));
                // This also cuts a cycle that was too long to be seen above.
                mode.parent = None;
            }
        }
    }

    fn indent(&mut self, file: &File, indent: &ast::Indent, faults: &mut Vec<Fault>) -> Indent {
        let tokens = indent
            .tokens
            .each_ref()
            .map(|name| self.given(name, faults));
        self.layout = tokens.to_vec();
        let mut brackets: Vec<[TerminalId; 2]> = Vec::new();
        for [open, close] in &indent.brackets {
            let [opening, closing] = [open, close]
                .map(|atom| self.resolve(file, std::slice::from_ref(atom), "except", faults));
            // A literal may be the text of a token in each of several modes.
            brackets.extend(
                opening
                    .iter()
                    .flat_map(|&open| closing.iter().map(move |&close| [open, close])),
            );
            let has_both_roles =
                |id: &TerminalId| (0..2).all(|side| brackets.iter().any(|pair| pair[side] == *id));
            let atoms = [(open, &opening), (close, &closing)];
            if let Some((atom, _)) = atoms
                .iter()
                .rfind(|(_, ids)| ids.iter().any(has_both_roles))
            {
                let spelling = atom.spelling();
                faults.push(Fault::Lexer(
                    LexerFault::OpensAndCloses { spelling },
                    atom.place,
                ));
            }
        }
        Indent { tokens, brackets }
    }

    fn guards(
        &mut self,
        file: &File,
        contextual: &[TerminalId],
        lexicon: &mut Lexicon,
        faults: &mut Vec<Fault>,
    ) {
        for token in &file.tokens {
            let (Some(name), Some(ast::Guard { base, code })) = (&token.name, &token.guard) else {
                continue;
            };
            let is_defined = |id: &&TerminalId| {
                !self.status[id.index()].definitions.is_empty() && !self.layout.contains(id)
            };
            let base_id = self
                .owners(AtomKind::Name, &base.text)
                .iter()
                .find(is_defined)
                .copied();
            let terminal = self.given(name, faults);
            let Some(base_id) = base_id else {
                let fault = LexerFault::GuardWithoutBase {
                    base: base.text.clone(),
                };
                faults.push(Fault::Lexer(fault, base.place));
                continue;
            };
            // Rules may use only the guarded tokens, and never their base.
            self.terminals[base_id.index()].allow_unused = true;
            let mut params = file.header.iter().flat_map(|header| &header.params);
            let param = params.find(|param| mentions(code.tokens.clone(), &param.name.to_string()));
            if let (Some(param), Some((Algorithm::Glr, _))) = (param, file.algorithm) {
                let param = param.name.to_string();
                faults.push(Fault::Lexer(
                    LexerFault::GuardUnderGlr { param },
                    code.place,
                ));
            }
            lexicon.guarded.push(GuardedToken {
                terminal,
                base: base_id,
                guard: GuardId::new(self.code.guards.len()),
                needs_params: param.is_some(),
                contextual: contextual.contains(&terminal),
            });
            self.code.guards.push((code.clone(), param.is_some()));
        }
    }

    fn hook(
        &mut self,
        file: &File,
        hook: &ast::Hook,
        lexicon: &Lexicon,
        faults: &mut Vec<Fault>,
    ) -> Hook {
        for name in file.tokens.iter().filter_map(|token| token.name.as_ref()) {
            let id = self.find_or_add(AtomKind::Name, &name.text, name.place);
            if self.status[id.index()].definitions.is_empty() {
                self.given(name, faults);
            }
        }
        self.code.hook = Some(hook.function.clone());
        let mut resolved = Hook::default();
        for atom in &hook.triggers {
            match lexicon
                .trivia
                .iter()
                .position(|name| atom.kind == AtomKind::Name && *name == atom.text)
            {
                Some(index) => resolved.trivia.push(TriviaId::new(index)),
                None => (resolved.terminals).extend(self.resolve(
                    file,
                    std::slice::from_ref(atom),
                    "on",
                    faults,
                )),
            }
        }
        // The hook may turn its triggers into other tokens, so that no rule uses them.
        for id in &resolved.terminals {
            self.terminals[id.index()].allow_unused = true;
        }
        if hook.triggers.is_empty() {
            resolved
                .terminals
                .extend((0..self.terminals.len()).map(TerminalId::new));
        }
        resolved.terminals.push(TerminalId::END);
        resolved
    }
}

/// Whether `code` has the variable `name`, and not merely a field or method so called.
fn mentions(code: TokenStream, name: &str) -> bool {
    let mut pending = vec![code];
    while let Some(stream) = pending.pop() {
        let mut dots = 0;
        for tree in stream {
            match &tree {
                TokenTree::Ident(word) if dots != 1 && word == name => return true,
                TokenTree::Group(group) => pending.push(group.stream()),
                _ => {}
            }
            dots = if crate::syntax::is_punct(&tree, '.') {
                dots + 1
            } else {
                0
            };
        }
    }
    false
}
