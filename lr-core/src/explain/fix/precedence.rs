//! Proposes precedence declarations, in the order that operators have in most languages.

use super::custom::{CAST, CUSTOMARY_ORDER, Custom, MEMBER, Role};
use super::{Edit, Line, Member};
use crate::explain::ConflictPair;
use crate::explain::operators::Operators;
use crate::grammar::Associativity::{Left, Right, Undeclared};
use crate::grammar::{
    Grammar, Level, LevelMember, PrecedenceLevel, Production, Symbol, TerminalKind,
};
use crate::ids::{AlternativeId, TerminalId};
use crate::lean::Set;
use crate::source::Place;

/// Levels for the tokens and productions of these conflicts that have none.
pub(super) fn propose(operators: &Operators, pairs: &[&ConflictPair]) -> Option<Edit> {
    let grammar = operators.grammar;
    // A token is in a conflict with every operator, and any one of those tells its role.
    let mut by_token = vec![None; grammar.terminals.len()];
    let mut reduced = vec![false; grammar.productions.len()];
    for pair in pairs {
        let after = operators.operator_after(pair)?;
        by_token[pair.terminal.index()].get_or_insert(after);
        reduced[pair.reduce.index()] = true;
    }
    let is_operator =
        |&id: &TerminalId| by_token[id.index()].is_some() || grammar.terminal(id).level.is_some();
    let tokens: Vec<_> = grammar.terminal_ids().filter(is_operator).collect();
    let mut plan = Plan::new(grammar, Custom::new(grammar, &tokens));
    for token in tokens {
        let Some(after) = by_token[token.index()].map(|id| grammar.production(id)) else {
            continue;
        };
        let role = if operators.is_operand(after.lhs, after.rhs[1]) {
            Role::Adjacent
        } else if operators.is_operand(after.lhs, after.rhs[after.rhs.len() - 1]) {
            plan.custom.infix(token)
        } else {
            // The right side of these is a type or a name.
            Some(plan.custom.infix(token))
                .filter(|it| [CAST, MEMBER].contains(it))
                .unwrap_or(Role::Postfix)
        };
        if let (Role::Adjacent, Some(line)) = (role, plan.line_of_production(after)) {
            plan.ranks[line] = Some(role.rank());
        }
        plan.declare_token(token, role);
    }
    let infixes = plan.lines.clone();
    let reduced = grammar.production_ids().filter(|id| reduced[id.index()]);
    for production in reduced.map(|id| grammar.production(id)) {
        if production.level.is_none() {
            plan.give_level(operators, production, &infixes);
        }
    }
    plan.drop_needless_marks(pairs);
    plan.break_ties(pairs);
    let is_changed = !plan.marks.is_empty() || plan.lines.iter().any(|line| line.is_changed);
    is_changed.then_some(Edit::Precedence(plan.lines, plan.marks))
}

fn line_of(lines: &[Line], terminal: TerminalId) -> Option<usize> {
    (lines.iter()).position(|line| line.members.iter().any(|it| it.terminal == Some(terminal)))
}

fn line_named(lines: &[Line], spelling: &str) -> Option<usize> {
    (lines.iter()).position(|line| line.members.iter().any(|it| it.spelling == spelling))
}

/// The declarations and `%prec`s so far.
struct Plan<'a> {
    grammar: &'a Grammar,
    custom: Custom<'a>,
    lines: Vec<Line>,
    /// For each line, its place in [`CUSTOMARY_ORDER`], if that is known.
    ranks: Vec<Option<usize>>,
    marks: Vec<(AlternativeId, String)>,
}

impl<'a> Plan<'a> {
    fn new(grammar: &'a Grammar, custom: Custom<'a>) -> Self {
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
                .filter_map(|it| Some(custom.infix(it.terminal?)));
            roles
                .filter(|&role| role != Role::OtherInfix)
                .map(Role::rank)
                .next()
        };
        Self {
            grammar,
            lines: grammar.levels.iter().enumerate().map(line).collect(),
            ranks: grammar.levels.iter().map(known_rank).collect(),
            marks: Vec::new(),
            custom,
        }
    }

    /// `infixes` has the tokens that got their levels as they follow an operand.
    fn give_level(&mut self, operators: &Operators, production: &Production, infixes: &[Line]) {
        let Some(last) = production.last_terminal() else {
            if !operators.is_operand(production.lhs, production.rhs[0]) {
                return self.mark_with_name(production, "PREFIX", Role::Prefix);
            }
            return self.mark_with_name(production, "ADJACENT", Role::Adjacent);
        };
        if !operators.is_operand(production.lhs, production.rhs[0]) {
            let name = &self.grammar.terminal(last).name;
            let (role, name) = match production.rhs.len() {
                2 if name.eq_ignore_ascii_case("not") || name == "¬" => {
                    (Role::PrefixWord, "PREFIX_WORD")
                }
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
            _ => self.declare_token(last, self.custom.infix(last)),
        }
    }

    /// Removes a made-up level, such as `PREFIX`, and its `%prec`s, if every conflict is resolved
    /// alike without them.
    fn drop_needless_marks(&mut self, pairs: &[&ConflictPair]) {
        for index in (0..self.lines.len()).rev() {
            let line = &self.lines[index];
            let (
                [
                    Member {
                        spelling,
                        terminal: None,
                    },
                ],
                None,
            ) = (&line.members[..], line.was)
            else {
                continue;
            };
            let (dropped, kept): (Vec<_>, Vec<_>) =
                (self.marks.iter().cloned()).partition(|mark| mark.1 == *spelling);
            let is_alike = |pair: &&ConflictPair| {
                let production = self.grammar.production(pair.reduce);
                let shifts = |marks| {
                    let own = level_of(self.grammar, production, &self.lines, marks)?;
                    match (
                        line_of(&self.lines, pair.terminal)?,
                        self.lines[own].associativity,
                    ) {
                        (next, _) if next != own => Some(next > own),
                        (_, tie @ (Left | Right)) => Some(tie == Right),
                        _ => None,
                    }
                };
                dropped.iter().all(|mark| mark.0 != production.alternative)
                    || shifts(&kept).is_some() && shifts(&kept) == shifts(&self.marks)
            };
            if pairs.iter().all(is_alike) {
                self.marks = kept;
                self.lines.remove(index);
                self.ranks.remove(index);
            }
        }
    }

    /// Turns `%precedence` into `%left` where a conflict is between two members of one level.
    fn break_ties(&mut self, pairs: &[&ConflictPair]) {
        for index in 0..self.lines.len() {
            let line = &self.lines[index];
            let is_tie = |pair: &&ConflictPair| {
                line.members
                    .iter()
                    .any(|it| it.terminal == Some(pair.terminal))
                    && self.line_of_production(self.grammar.production(pair.reduce)) == Some(index)
            };
            if line.associativity == Undeclared && pairs.iter().any(is_tie) {
                self.lines[index].associativity = Left;
                self.lines[index].is_changed = true;
            }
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
        let rank = role.rank();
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
