//! What the built-in lexer must recognise, with every name resolved.

use crate::ids::{CallbackId, GuardId, ModeId, TerminalId, TriviaId};
use crate::source::Place;

#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// In the order written, which breaks ties. Tokens declared by use come last.
    pub rules: Vec<TokenRule>,
    /// The first is `main`.
    pub modes: Vec<Mode>,
    /// Each `%pattern`: its name, and what `{NAME}` stands for in a regex.
    pub patterns: Vec<(String, Pattern, Place)>,
    /// The names of `%skip`s.
    pub trivia: Vec<String>,
    /// In the order written.
    pub guarded: Vec<GuardedToken>,
    pub indent: Option<Indent>,
    pub hook: Option<Hook>,
    /// `%caseless`.
    pub caseless: bool,
    /// `%bytes`.
    pub bytes: bool,
    /// The literals in the code of callbacks and guards. A writer of sentences tries them.
    pub code_strings: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: String,
    /// The mode whose rules it has too. No mode is its own ancestor.
    pub parent: Option<ModeId>,
    /// Its own rules, as indices into [`Lexicon::rules`].
    pub rules: Vec<usize>,
    pub allow_unused: bool,
    pub place: Place,
}

/// One `%token` or `%skip` with a pattern, or a token declared by use. Several may give one terminal.
#[derive(Clone, Debug)]
pub struct TokenRule {
    pub pattern: Pattern,
    /// `None` for `%skip`.
    pub terminal: Option<TerminalId>,
    pub trivia: Option<TriviaId>,
    pub mode: ModeId,
    pub mode_change: Option<ModeChange>,
    pub callback: Option<CallbackId>,
    /// The tokens of which one must come just before. Empty for any.
    pub after: Vec<TerminalId>,
    /// `%contextual`.
    pub contextual: bool,
    /// The pattern.
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    Literal(String),
    /// Not yet checked.
    Regex(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Push(ModeId),
    Pop,
}

/// `%token TERMINAL = BASE if guard;`
#[derive(Clone, Copy, Debug)]
pub struct GuardedToken {
    pub terminal: TerminalId,
    pub base: TerminalId,
    pub guard: GuardId,
    /// Whether the guard mentions a param, so that only the actions can run it.
    pub needs_params: bool,
    pub contextual: bool,
}

#[derive(Clone, Debug)]
pub struct Indent {
    /// The end of a line, the start of a block, and the end of a block.
    pub tokens: [TerminalId; 3],
    /// Each opening bracket, with its closing one.
    pub brackets: Vec<[TerminalId; 2]>,
}

/// The lexemes for which the hook is called.
#[derive(Clone, Debug, Default)]
pub struct Hook {
    pub terminals: Vec<TerminalId>,
    pub trivia: Vec<TriviaId>,
}

impl Lexicon {
    /// `mode`, its parent, and so on.
    pub fn lineage(&self, mode: ModeId) -> impl Iterator<Item = ModeId> {
        std::iter::successors(Some(mode), |mode| self.modes[mode.index()].parent)
    }

    /// The rules that can match in `mode`, its own first.
    pub fn rules_in(&self, mode: ModeId) -> impl Iterator<Item = &TokenRule> {
        let indices = self
            .lineage(mode)
            .flat_map(|mode| &self.modes[mode.index()].rules);
        indices.map(|&index| &self.rules[index])
    }

    pub fn add_rule(&mut self, rule: TokenRule) {
        self.modes[rule.mode.index()].rules.push(self.rules.len());
        self.rules.push(rule);
    }

    pub fn mode_ids(&self) -> impl Iterator<Item = ModeId> + use<> {
        (0..self.modes.len()).map(ModeId::new)
    }

    /// Whether `mode` only skips text, as that of a nested comment does.
    pub fn is_comment_mode(&self, mode: ModeId) -> bool {
        mode != ModeId::MAIN && self.rules_in(mode).all(|rule| rule.terminal.is_none())
    }

    /// Whether the lexer may ask the parser which tokens it can take.
    pub fn asks_parser(&self) -> bool {
        self.hook.is_some()
            || self.rules.iter().any(|rule| rule.contextual)
            || self.guarded.iter().any(|token| token.contextual)
    }

    /// Whether the hook is called for a match of `rule`, or may be once a guard has renamed it.
    pub fn is_hooked(&self, rule: &TokenRule) -> bool {
        self.hook.as_ref().is_some_and(|hook| {
            let is_hooked =
                |id| hook.terminals.contains(&id) || self.guarded.iter().any(|it| it.base == id);
            rule.terminal.is_some_and(is_hooked)
                || rule.trivia.is_some_and(|id| hook.trivia.contains(&id))
        })
    }
}
