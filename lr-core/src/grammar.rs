//! Plain BNF with precedence: what every notation is lowered to, and every construction reads.

use crate::ids::{AlternativeId, NonterminalId, ProductionId, SourceId, TerminalId};
use crate::lean::Map;
use crate::source::Place;

/// A context-free grammar. It keeps its useless rules, so that ids mean the same at every stage,
/// and has no augmented start production: the automaton adds those.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The first is [`TerminalId::END`], which a production mentions only by the name that `%end`
    /// or a yacc file gives it.
    pub terminals: Vec<Terminal>,
    pub nonterminals: Vec<Nonterminal>,
    /// In the order written, which settles reduce/reduce conflicts. Those of one nonterminal need
    /// not be adjacent.
    pub productions: Vec<Production>,
    /// In the order written. Users see them numbered from 1.
    pub alternatives: Vec<Alternative>,
    /// The entry points.
    pub starts: Vec<NonterminalId>,
    /// The precedence declarations, lowest first.
    pub levels: Vec<PrecedenceLevel>,
    pub algorithm: Algorithm,
    /// Where `%algorithm` stands, if it does.
    pub algorithm_place: Option<Place>,
    pub expect: Option<Expectation>,
    pub expect_rr: Option<Expectation>,
    /// The yacc files that the grammar is, or includes.
    pub yacc_files: Vec<YaccFile>,
    pub wording: Wording,
}

/// What a yacc file says beyond its tokens, precedence and rules.
#[derive(Clone, Debug)]
pub struct YaccFile {
    pub source: SourceId,
    /// It is in the dialect of grmtools, and not Bison's.
    pub is_grmtools: bool,
    /// `%define lr.keep-unreachable-state`.
    pub keeps_unreachable_states: bool,
    pub rule_expectations: Vec<RuleExpectation>,
    /// From a token as the `grammar!` language spells it to the file's own spelling: `'+'` for `"+"`.
    pub spellings: Map<String, String>,
}

/// The `%expect` and `%expect-rr` within one alternative of a Bison file.
#[derive(Clone, Copy, Debug)]
pub struct RuleExpectation {
    /// The place of the alternative, or of the action in its middle that they come before.
    pub owner: Place,
    pub expect: Option<Expectation>,
    pub expect_rr: Option<Expectation>,
}

/// What a grammar adds to the messages for syntax errors, beside the names of its symbols.
#[derive(Clone, Debug, Default)]
pub struct Wording {
    /// In the order written. A `%hint` with groups or options has one for each combination.
    pub hints: Vec<Hint>,
    /// The `#[name]` of each `#[inline]` rule that has one, and the ways to write the rule out.
    pub inline_names: Vec<(String, Vec<Vec<Symbol>>)>,
}

#[derive(Clone, Debug)]
pub struct Hint {
    /// What the stack must end in.
    pub stack: Vec<Symbol>,
    /// The wrong token. `None` is any.
    pub token: Option<TerminalId>,
    pub text: String,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

#[derive(Clone, Debug)]
pub struct Terminal {
    /// The declared name, else the literal's or the regex's text.
    pub name: String,
    pub kind: TerminalKind,
    /// The one text that it stands for, if it is a literal or is declared as one.
    pub literal: Option<String>,
    /// What syntax errors call it, if the user said.
    pub display_name: Option<String>,
    pub level: Option<Level>,
    /// Its declaration, else its first use.
    pub place: Place,
    pub allow_unused: bool,
    /// Whether `%extern` gives it a pattern.
    pub is_external: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TerminalKind {
    End,
    /// yacc's `error`.
    Error,
    Named,
    /// Declared by use, as `"+"`.
    Literal,
    /// Declared by use, as `r"[a-z]+"`.
    Regex,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// The user's name. A made-up nonterminal has the text that it stands for, such as `item+`.
    pub name: String,
    pub kind: NonterminalKind,
    /// From `#[name = "…"]`.
    pub display_name: Option<String>,
    pub place: Place,
    pub allow_unused: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NonterminalKind {
    /// A rule that the user wrote.
    Rule,
    /// One use of a rule with parameters, named as `pair<a, b>`.
    Instance,
    /// The left-recursive rule behind `*`, `+` and the `sep` family.
    Repetition,
    /// Part of an alternative that is not written out: it has too many combinations, or is an
    /// `#[inline]` rule among whose alternatives `%dprec` must choose.
    Fragment,
    /// The empty rule for an action in the middle of a yacc alternative.
    MidRuleAction,
}

impl Nonterminal {
    /// Its name without arguments, so that one `match` arm serves every use of a rule.
    pub fn rule_name(&self) -> &str {
        match self.name.split_once('<') {
            Some((rule, _)) if self.kind == NonterminalKind::Instance => rule,
            _ => &self.name,
        }
    }
}

impl NonterminalKind {
    /// Made-up nonterminals add no nodes to a tree, and their names stay out of messages.
    pub fn is_made_up(self) -> bool {
        !matches!(self, Self::Rule | Self::Instance)
    }
}

#[derive(Clone, Debug)]
pub struct Production {
    pub lhs: NonterminalId,
    pub rhs: Vec<Symbol>,
    /// From `%prec`, else from the last terminal.
    pub level: Option<Level>,
    /// `%shift`: in a shift/reduce conflict this production yields.
    pub yields_to_shift: bool,
    /// `%dprec`, or 0.
    pub dprec: u32,
    /// The alternative that it writes out. That of a made-up nonterminal has the (first)
    /// alternative that uses it.
    pub alternative: AlternativeId,
    pub node: NodeShape,
}

/// What a production's nodes look like in a tree.
#[derive(Clone, Debug, Default)]
pub struct NodeShape {
    /// From `#[kind = "…"]`.
    pub kind: Option<String>,
    pub labels: Vec<SymbolLabel>,
}

/// A field that a production's symbol has. It may have several, through `#[inline]` rules.
#[derive(Clone, Debug)]
pub struct SymbolLabel {
    pub position: usize,
    /// `None` marks a separator, which a binding of the enclosing list or group does not name.
    pub field: Option<String>,
}

/// An alternative as the user wrote it.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// The name of its rule.
    pub rule: String,
    /// Its symbols in the `grammar!` language, without bindings or action: `expr "+" term?`.
    pub text: String,
    /// Those symbols.
    pub place: Place,
    /// The name or literal after its `%prec`, as written.
    pub prec: Option<String>,
}

/// An index into [`Grammar::levels`]. Higher binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub u32);

#[derive(Clone, Debug)]
pub struct PrecedenceLevel {
    pub associativity: Associativity,
    pub members: Vec<LevelMember>,
    pub place: Place,
}

/// A token in a precedence declaration, or a name that only `%prec` can use.
#[derive(Clone, Debug)]
pub struct LevelMember {
    /// As written: `NEG` or `"+"`.
    pub spelling: String,
    pub terminal: Option<TerminalId>,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence`: a tie stays a conflict.
    Undeclared,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    Lr0,
    Slr,
    #[default]
    Lalr,
    Ielr,
    Lr1,
    /// LALR(1) tables that keep their conflicts.
    Glr,
}

impl Algorithm {
    pub const ALL: [Self; 6] = [
        Self::Lr0,
        Self::Slr,
        Self::Lalr,
        Self::Ielr,
        Self::Lr1,
        Self::Glr,
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.name() == name)
    }

    /// As `%algorithm` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Lr1 => "lr1",
            Self::Glr => "glr",
        }
    }
}

/// `%expect` or `%expect_rr`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expectation {
    pub count: usize,
    pub place: Place,
}

impl Associativity {
    pub fn directive(self) -> &'static str {
        match self {
            Self::Left => "%left",
            Self::Right => "%right",
            Self::Nonassoc => "%nonassoc",
            Self::Undeclared => "%precedence",
        }
    }
}

impl Production {
    pub fn last_terminal(&self) -> Option<TerminalId> {
        self.rhs.iter().rev().find_map(|&symbol| match symbol {
            Symbol::Terminal(id) => Some(id),
            Symbol::Nonterminal(_) => None,
        })
    }
}

impl Terminal {
    /// As the `grammar!` language spells a use of it: `NUM`, `"+"` or `r"[a-z]+"`.
    pub fn spelling(&self) -> String {
        match (self.kind, &self.literal) {
            (_, Some(text)) => {
                crate::byte_literal::spelling(text).unwrap_or_else(|| format!("{text:?}"))
            }
            (TerminalKind::Regex, _) => raw_string(&self.name),
            _ => self.name.clone(),
        }
    }

    /// Whether it has a declaration of its own, which is idle if no rule uses it.
    pub fn is_declared(&self) -> bool {
        self.kind == TerminalKind::Named || self.is_external
    }

    /// As `ParseError::expected` lists it.
    pub fn expected_as(&self) -> &str {
        self.display_name
            .as_deref()
            .or(self.literal.as_deref())
            .unwrap_or(&self.name)
    }
}

/// `text` as a raw string of Rust, with as many `#` as it needs.
pub fn raw_string(text: &str) -> String {
    let after_quotes = text.split('"').skip(1);
    let needed = after_quotes
        .map(|rest| rest.bytes().take_while(|&b| b == b'#').count() + 1)
        .max();
    let hashes = "#".repeat(needed.unwrap_or(0));
    format!("r{hashes}\"{text}\"{hashes}")
}

impl Grammar {
    pub fn terminal(&self, id: TerminalId) -> &Terminal {
        &self.terminals[id.index()]
    }

    pub fn nonterminal(&self, id: NonterminalId) -> &Nonterminal {
        &self.nonterminals[id.index()]
    }

    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id.index()]
    }

    /// The alternative that a production comes from.
    pub fn alternative_of(&self, id: ProductionId) -> &Alternative {
        &self.alternatives[self.production(id).alternative.index()]
    }

    pub fn terminal_ids(&self) -> impl Iterator<Item = TerminalId> + use<> {
        (0..self.terminals.len()).map(TerminalId::new)
    }

    pub fn nonterminal_ids(&self) -> impl Iterator<Item = NonterminalId> + use<> {
        (0..self.nonterminals.len()).map(NonterminalId::new)
    }

    pub fn production_ids(&self) -> impl Iterator<Item = ProductionId> + use<> {
        (0..self.productions.len()).map(ProductionId::new)
    }

    /// The productions of each nonterminal.
    pub fn productions_by_lhs(&self) -> Vec<Vec<ProductionId>> {
        let mut lists = vec![Vec::new(); self.nonterminals.len()];
        for id in self.production_ids() {
            lists[self.production(id).lhs.index()].push(id);
        }
        lists
    }

    /// yacc's `error`, if the grammar uses it.
    pub fn error_terminal(&self) -> Option<TerminalId> {
        self.terminal_ids()
            .find(|&id| self.terminal(id).kind == TerminalKind::Error)
    }

    /// The first production that mentions the end of input.
    pub fn first_use_of_end(&self) -> Option<ProductionId> {
        let end = Symbol::Terminal(TerminalId::END);
        // Only an end of input that has a name can be mentioned, and most have none.
        if self.terminal(TerminalId::END).place == Place::NOWHERE {
            return None;
        }
        (self.production_ids()).find(|&id| self.production(id).rhs.contains(&end))
    }

    /// The grammar as lr-runtime knows it, if that differs: each mention of the end of input is one
    /// more nonterminal, whose one production is empty and comes last.
    pub fn with_end_as_rule(&self) -> Option<Self> {
        let alternative = self.production(self.first_use_of_end()?).alternative;
        let lhs = NonterminalId::new(self.nonterminals.len());
        let (mut grammar, end) = (self.clone(), self.terminal(TerminalId::END));
        for symbol in grammar.productions.iter_mut().flat_map(|it| &mut it.rhs) {
            if *symbol == Symbol::Terminal(TerminalId::END) {
                *symbol = Symbol::Nonterminal(lhs);
            }
        }
        grammar.nonterminals.push(Nonterminal {
            name: end.name.clone(),
            kind: NonterminalKind::Fragment,
            display_name: None,
            place: end.place,
            allow_unused: true,
        });
        grammar.productions.push(Production {
            lhs,
            rhs: Vec::new(),
            level: None,
            yields_to_shift: false,
            dprec: 0,
            alternative,
            node: NodeShape::default(),
        });
        Some(grammar)
    }

    /// The yacc file that a place is in.
    pub fn yacc_file_at(&self, place: Place) -> Option<&YaccFile> {
        (self.yacc_files.iter()).find(|file| file.source == place.source)
    }

    /// A use of the symbol, as the `grammar!` language or the yacc file that has it spells one.
    pub fn spelling(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(id) => {
                let (terminal, spelling) = (self.terminal(id), self.terminal(id).spelling());
                let file = self.yacc_file_at(terminal.place);
                (file.and_then(|it| it.spellings.get(&spelling).cloned())).unwrap_or(spelling)
            }
            Symbol::Nonterminal(id) => self.nonterminal(id).name.clone(),
        }
    }
}
