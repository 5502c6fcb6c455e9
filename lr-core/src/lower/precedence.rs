//! Precedence levels, for tokens and for the names that only `%prec` uses.

use super::rules::Rules;
use super::tokens::Tokens;
use super::{Fault, suggestion};
use crate::ast::{Atom, AtomKind, File, RuleOrigin};
use crate::grammar::{Level, LevelMember, PrecedenceLevel};
use crate::ids::TerminalId;
use crate::lean::Map;
use crate::source::Place;

pub(super) struct Levels {
    pub(super) declared: Vec<PrecedenceLevel>,
    members: Map<Member, (Level, Place)>,
}

/// What a precedence declaration lists. A token is one member, whether written by name or as a literal.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Member {
    Token(TerminalId),
    Other(String),
}

impl Member {
    fn of(atom: &Atom, tokens: &Tokens) -> Self {
        tokens
            .find(atom)
            .map_or_else(|| Self::Other(atom.spelling()), Self::Token)
    }
}

impl Levels {
    pub(super) fn assign(
        file: &File,
        rules: &Rules<'_>,
        tokens: &mut Tokens,
        faults: &mut Vec<Fault>,
    ) -> Self {
        let mut levels = Self {
            declared: Vec::new(),
            members: Map::default(),
        };
        for declaration in &file.precedences {
            let level = Level(levels.declared.len() as u32);
            let mut members = Vec::new();
            for atom in &declaration.members {
                let (name, place) = (atom.spelling(), atom.place);
                let member = Member::of(atom, tokens);
                if atom.kind == AtomKind::Name && rules.find(&atom.text).is_some() {
                    faults.push(Fault::RuleInPrecedence { name, place });
                } else if let Some(&(_, first)) = levels.members.get(&member) {
                    faults.push(Fault::Redefined {
                        what: "precedence",
                        name,
                        place,
                        first,
                    });
                } else {
                    levels.members.insert(member, (level, place));
                    let terminal = tokens.find(atom);
                    if let Some(id) = terminal {
                        tokens.terminals[id.index()].level = Some(level);
                    }
                    members.push(LevelMember {
                        spelling: name,
                        terminal,
                        place,
                    });
                }
            }
            let (associativity, place) = (declaration.associativity, declaration.place);
            levels.declared.push(PrecedenceLevel {
                associativity,
                members,
                place,
            });
        }
        if !file.incomplete {
            levels.check_uses(file, tokens, faults);
        }
        levels
    }

    /// yacc lets `%prec` name a token that has no level. In a `grammar!` rule that is an error.
    fn check_uses(&self, file: &File, tokens: &Tokens, faults: &mut Vec<Fault>) {
        let native = file
            .rules
            .iter()
            .filter(|rule| rule.origin == RuleOrigin::Native);
        let uses = native
            .flat_map(|rule| &rule.alternatives)
            .filter_map(|a| a.prec.as_ref());
        for atom in uses.filter(|atom| self.of(atom, tokens).is_none()) {
            let members = self.declared.iter().flat_map(|level| &level.members);
            let names = members.map(|member| member.spelling.as_str());
            let similar =
                suggestion(&atom.text, names, faults).filter(|_| atom.kind == AtomKind::Name);
            faults.push(Fault::PrecWithoutLevel {
                spelling: atom.spelling(),
                place: atom.place,
                similar,
            });
        }
    }

    pub(super) fn of(&self, atom: &Atom, tokens: &Tokens) -> Option<Level> {
        self.members
            .get(&Member::of(atom, tokens))
            .map(|&(level, _)| level)
    }
}
