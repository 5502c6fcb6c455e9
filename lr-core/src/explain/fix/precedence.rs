//! Proposes precedence declarations, in the order that operators have in most languages.

use super::{Edit, Line, Member};
use crate::explain::ConflictPair;
use crate::explain::operators::Operators;
use crate::grammar::Associativity::{self, Left, Nonassoc, Right, Undeclared};
use crate::grammar::{
    Grammar, Level, LevelMember, PrecedenceLevel, Production, Symbol, TerminalKind,
};
use crate::ids::{AlternativeId, TerminalId};
use crate::lean::{Set, Sort};
use crate::source::Place;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// One of these, between operands.
    Infix(&'static str),
    OtherInfix,
    /// A construct that ends in an operand, as `if a then b` does.
    Keyword,
    /// A word before an operand, as `not` is.
    PrefixWord,
    Prefix,
    /// Two operands side by side.
    Adjacent,
    Postfix,
}

/// Loosest first.
const CUSTOMARY_ORDER: [(Role, Associativity); 23] = [
    (Role::Infix("; ,"), Left),
    (Role::Keyword, Undeclared),
    (
        Role::Infix("= := <- += -= *= /= %= &= |= ^= <<= >>="),
        Right,
    ),
    (Role::Infix("? if"), Right),
    (Role::Infix("-> =>"), Right),
    (Role::Infix("|| or"), Left),
    (Role::Infix("&& and"), Left),
    (Role::PrefixWord, Undeclared),
    (Role::Infix("== != ~= <> < <= > >="), Nonassoc),
    (Role::Infix("|"), Left),
    (Role::Infix("xor"), Left),
    (Role::Infix("&"), Left),
    (Role::Infix("<< >>"), Left),
    (Role::OtherInfix, Left),
    (Role::Infix(":: ++"), Right),
    (Role::Infix("+ -"), Left),
    (Role::Infix("* / % // div mod"), Left),
    (Role::Infix("as"), Left),
    (Role::Prefix, Undeclared),
    (Role::Infix("^ **"), Right),
    (Role::Adjacent, Left),
    (Role::Infix("."), Left),
    (Role::Postfix, Undeclared),
];

/// Levels for the tokens and productions of these conflicts that have none.
pub(super) fn propose(operators: &Operators, pairs: &[&ConflictPair]) -> Option<Edit> {
    let grammar = operators.grammar;
    let mut plan = Plan::new(grammar);
    let mut tokens: Vec<_> = pairs.to_vec();
    tokens.order_by(|pair| pair.terminal);
    for pair in tokens {
        let after = grammar.production(operators.operator_after(pair)?);
        let role = if operators.is_operand(after.lhs, after.rhs[1]) {
            Role::Adjacent
        } else if operators.is_operand(after.lhs, after.rhs[after.rhs.len() - 1]) {
            infix(grammar, pair.terminal)
        } else {
            // The right side of these is a type or a name.
            match infix(grammar, pair.terminal) {
                role @ Role::Infix("as" | ".") => role,
                _ => Role::Postfix,
            }
        };
        if let (Role::Adjacent, Some(line)) = (role, plan.line_of_production(after)) {
            plan.ranks[line] = Some(rank(role));
        }
        plan.declare_token(pair.terminal, role);
    }
    let infixes = plan.lines.clone();
    let reduced: Set<_> = pairs.iter().map(|pair| pair.reduce).collect();
    for production in reduced.iter().map(|&id| grammar.production(id)) {
        if production.level.is_none() {
            plan.give_level(operators, production, &infixes);
        }
    }
    // `%precedence` leaves a tie unsettled.
    for pair in pairs {
        let level = plan.line_of_production(grammar.production(pair.reduce));
        if let Some(level) = level.filter(|_| level == line_of(&plan.lines, pair.terminal))
            && plan.lines[level].associativity == Undeclared
        {
            (
                plan.lines[level].associativity,
                plan.lines[level].is_changed,
            ) = (Left, true);
        }
    }
    let is_changed = !plan.marks.is_empty() || plan.lines.iter().any(|line| line.is_changed);
    is_changed.then_some(Edit::Precedence(plan.lines, plan.marks))
}

fn infix(grammar: &Grammar, id: TerminalId) -> Role {
    let terminal = grammar.terminal(id);
    let text = terminal
        .literal
        .as_ref()
        .unwrap_or(&terminal.name)
        .to_lowercase();
    let fits =
        |role: &Role| matches!(role, Role::Infix(all) if all.split(' ').any(|it| it == text));
    CUSTOMARY_ORDER
        .iter()
        .map(|&(role, _)| role)
        .find(fits)
        .unwrap_or(Role::OtherInfix)
}

fn rank(role: Role) -> usize {
    CUSTOMARY_ORDER
        .iter()
        .take_while(|&&(other, _)| other != role)
        .count()
}

fn line_of(lines: &[Line], terminal: TerminalId) -> Option<usize> {
    (lines.iter()).position(|line| line.members.iter().any(|it| it.terminal == Some(terminal)))
}

fn line_named(lines: &[Line], spelling: &str) -> Option<usize> {
    (lines.iter()).position(|line| line.members.iter().any(|it| it.spelling == spelling))
}

struct Plan<'a> {
    grammar: &'a Grammar,
    lines: Vec<Line>,
    /// For each line, its place in [`CUSTOMARY_ORDER`], if that is known.
    ranks: Vec<Option<usize>>,
    marks: Vec<(AlternativeId, String)>,
}

impl<'a> Plan<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let line = |(index, level): (usize, &PrecedenceLevel)| Line {
            associativity: level.associativity,
            members: (level.members.iter())
                .map(|member| Member {
                    spelling: member.spelling.clone(),
                    terminal: member.terminal,
                })
                .collect(),
            was: Some(Level(index as u32)),
            is_changed: false,
        };
        let known_rank = |level: &PrecedenceLevel| {
            let roles = level
                .members
                .iter()
                .filter_map(|it| Some(infix(grammar, it.terminal?)));
            roles
                .filter(|&role| role != Role::OtherInfix)
                .map(rank)
                .next()
        };
        Self {
            grammar,
            lines: grammar.levels.iter().enumerate().map(line).collect(),
            ranks: grammar.levels.iter().map(known_rank).collect(),
            marks: Vec::new(),
        }
    }

    /// `infixes` has the tokens that got their levels as they follow an operand.
    fn give_level(&mut self, operators: &Operators, production: &Production, infixes: &[Line]) {
        let Some(last) = production.last_terminal() else {
            return self.mark_with_name(production, "ADJACENT", Role::Adjacent);
        };
        if !operators.is_operand(production.lhs, production.rhs[0]) {
            let name = &self.grammar.terminal(last).name;
            let (role, name) = match production.rhs.len() {
                2 if name.eq_ignore_ascii_case("not") => (Role::PrefixWord, "PREFIX_WORD"),
                2 if name != "return" => (Role::Prefix, "PREFIX"),
                _ => (Role::Keyword, "LOOSEST"),
            };
            return match line_of(infixes, last) {
                Some(_) => self.mark_with_name(production, name, role),
                None => self.declare_token(last, role),
            };
        }
        match production.rhs[1] {
            Symbol::Terminal(first)
                if line_of(&self.lines, last).is_none()
                    && line_of(&self.lines, first).is_some() =>
            {
                self.mark(production, self.grammar.terminal(first).spelling());
            }
            _ => self.declare_token(last, infix(self.grammar, last)),
        }
    }

    fn declare_token(&mut self, id: TerminalId, role: Role) {
        if line_of(&self.lines, id).is_none() {
            let terminal = self.grammar.terminal(id);
            let spelling = match terminal.kind {
                TerminalKind::Named => terminal.name.clone(),
                _ => terminal.spelling(),
            };
            self.declare(spelling, Some(id), role);
        }
    }

    fn mark_with_name(&mut self, production: &Production, name: &str, role: Role) {
        let grammar = self.grammar;
        let members = grammar.levels.iter().flat_map(|level| &level.members);
        let taken: Set<_> = (grammar.terminals.iter().map(|it| &it.name))
            .chain(grammar.nonterminals.iter().map(|it| &it.name))
            .chain(members.map(|it| &it.spelling))
            .collect();
        let mut name = name.to_owned();
        while taken.contains(&name) {
            name.push('_');
        }
        if line_named(&self.lines, &name).is_none() {
            self.declare(name.clone(), None, role);
        }
        self.mark(production, name);
    }

    fn mark(&mut self, production: &Production, spelling: String) {
        if self
            .marks
            .iter()
            .all(|mark| mark.0 != production.alternative)
        {
            self.marks.push((production.alternative, spelling));
        }
    }

    fn declare(&mut self, spelling: String, terminal: Option<TerminalId>, role: Role) {
        let rank = rank(role);
        let index =
            (self.ranks.iter().position(|&other| other == Some(rank))).unwrap_or_else(|| {
                let tighter = self.ranks.iter().position(|&other| other > Some(rank));
                let index = match role {
                    Role::Keyword => 0,
                    _ => tighter.unwrap_or(self.lines.len()),
                };
                self.ranks.insert(index, Some(rank));
                let line = Line {
                    associativity: CUSTOMARY_ORDER[rank].1,
                    members: Vec::new(),
                    was: None,
                    is_changed: true,
                };
                self.lines.insert(index, line);
                index
            });
        self.lines[index]
            .members
            .push(Member { spelling, terminal });
        self.lines[index].is_changed = true;
    }

    fn line_of_production(&self, production: &Production) -> Option<usize> {
        level_of(self.grammar, production, &self.lines, &self.marks)
    }
}

/// The line that gives a production its level.
fn level_of(
    grammar: &Grammar,
    production: &Production,
    lines: &[Line],
    marks: &[(AlternativeId, String)],
) -> Option<usize> {
    let is_written = !grammar.nonterminal(production.lhs).kind.is_made_up();
    let mark = marks
        .iter()
        .find(|mark| is_written && mark.0 == production.alternative);
    let prec = grammar.alternatives[production.alternative.index()]
        .prec
        .as_ref();
    let named = |spelling: &str| {
        let is_it = |&id: &TerminalId| grammar.terminal(id).spelling() == spelling;
        line_named(lines, spelling).or_else(|| line_of(lines, grammar.terminal_ids().find(is_it)?))
    };
    match (mark, production.level, prec.filter(|_| is_written)) {
        (Some((_, name)), ..) | (None, None, Some(name)) => named(name),
        (None, Some(level), _) => lines.iter().position(|line| line.was == Some(level)),
        (None, None, None) => line_of(lines, production.last_terminal()?),
    }
}

pub(super) fn apply(grammar: &mut Grammar, lines: &[Line], marks: &[(AlternativeId, String)]) {
    let level = |index: usize| Level(index as u32);
    for index in 0..grammar.productions.len() {
        let line = level_of(grammar, &grammar.productions[index], lines, marks);
        grammar.productions[index].level = line.map(level);
    }
    grammar.levels.clear();
    for (index, line) in lines.iter().enumerate() {
        for terminal in line.members.iter().filter_map(|member| member.terminal) {
            grammar.terminals[terminal.index()].level = Some(level(index));
        }
        let member = |member: &Member| LevelMember {
            spelling: member.spelling.clone(),
            terminal: member.terminal,
            place: Place::NOWHERE,
        };
        grammar.levels.push(PrecedenceLevel {
            associativity: line.associativity,
            members: line.members.iter().map(member).collect(),
            place: Place::NOWHERE,
        });
    }
}
