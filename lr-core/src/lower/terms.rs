//! Terms with their names resolved. Equal terms have one id, so all uses of `x+` share a rule,
//! and a rule with parameters has one instance for each list of arguments.

use super::rules::Rules;
use super::tokens::Tokens;
use super::{Fault, Limit};
use crate::ast::{Atom, AtomKind, Condition, Hint, Name, Rule, Term, TermKind};
use crate::ids::{InstanceId, TermId, TerminalId};
use crate::lean::Map;
use crate::source::Place;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ResolvedTerm {
    /// A token. It is `quoted` if it is written as a literal, and not by its name.
    Token {
        id: TerminalId,
        quoted: bool,
    },
    Rule(InstanceId),
    /// The argument of a `const` parameter.
    Constant(bool),
    Group(Vec<Vec<TermId>>),
    Optional(TermId),
    /// One or more items. Besides rules, only this kind of term has a nonterminal.
    List {
        item: TermId,
        separator: Option<TermId>,
    },
    /// A list or nothing; with `trailing`, also the list and then that separator.
    MaybeList {
        list: TermId,
        trailing: Option<TermId>,
    },
    /// A term with an error, which has been reported.
    Unresolved,
}

pub(super) struct TermEntry {
    pub(super) term: ResolvedTerm,
    /// The term as the `grammar!` language spells it.
    pub(super) text: String,
    /// The term's first use.
    pub(super) place: Place,
    /// How deep terms nest within this one.
    depth: usize,
}

/// A rule, with an argument for each of its parameters.
pub(super) struct Instance {
    pub(super) definition: usize,
    pub(super) arguments: Vec<TermId>,
    pub(super) term: TermId,
    /// The rule's alternatives whose conditions hold for these arguments.
    pub(super) alternatives: Vec<ResolvedAlternative>,
}

pub(super) struct ResolvedAlternative {
    /// An index into the alternatives of the rule's definition.
    pub(super) index: usize,
    pub(super) elements: Vec<TermId>,
}

pub(super) struct TermTable {
    pub(super) entries: Vec<TermEntry>,
    /// Rules without parameters come first, in the order written.
    pub(super) instances: Vec<Instance>,
    pub(super) hints: Vec<ResolvedHint>,
}

pub(super) struct ResolvedHint {
    pub(super) stack: Vec<TermId>,
    pub(super) token: Option<TermId>,
    pub(super) text: String,
    pub(super) place: Place,
}

struct Resolver<'a> {
    rules: &'a Rules<'a>,
    tokens: &'a Tokens,
    terms: TermTable,
    interned: Map<ResolvedTerm, TermId>,
    /// For each terminal, its term by name and as a literal. Most terms are tokens, and this is faster
    /// than `interned`.
    token_terms: Vec<[Option<TermId>; 2]>,
    /// For each definition, its instances by their arguments.
    instances: Vec<Map<Vec<TermId>, InstanceId>>,
    /// Instances whose alternatives are not yet resolved.
    pending: Vec<InstanceId>,
    /// What the instances of rules with parameters have cost so far, in terms and in bytes of names.
    instance_cost: usize,
    /// How many of those instances there are.
    copies: usize,
    overflow: Option<Fault>,
}

/// The arguments of the instance being resolved.
#[derive(Clone, Copy)]
struct Scope<'a> {
    rule: &'a Rule,
    arguments: &'a [TermId],
}

impl Scope<'_> {
    fn argument(self, param: &str) -> Option<TermId> {
        Some(self.arguments[self.rule.param_index(param)?])
    }
}

const UNRESOLVED: TermId = TermId::new(0);

impl TermTable {
    pub(super) fn resolve(
        hints: &[Hint],
        rules: &Rules<'_>,
        tokens: &Tokens,
        faults: &mut Vec<Fault>,
    ) -> Self {
        let mut resolver = Resolver {
            rules,
            tokens,
            terms: Self {
                entries: Vec::new(),
                instances: Vec::new(),
                hints: Vec::new(),
            },
            interned: Map::default(),
            token_terms: vec![[None; 2]; tokens.terminals.len()],
            instances: vec![Map::default(); rules.definitions.len()],
            pending: Vec::new(),
            instance_cost: 0,
            copies: 0,
            overflow: None,
        };
        resolver.add(ResolvedTerm::Unresolved, String::new(), Place::NOWHERE, 0);
        for (index, definition) in rules.definitions.iter().enumerate() {
            if definition.rule.params.is_empty() {
                resolver.instantiate(index, Vec::new(), definition.rule.name.place);
            }
        }
        resolver.pending.reverse();
        resolver.resolve_pending();
        for hint in hints {
            resolver.resolve_hint(hint);
        }
        resolver.resolve_pending();
        faults.extend(resolver.overflow);
        resolver.terms
    }

    pub(super) fn get(&self, id: TermId) -> &ResolvedTerm {
        &self.entries[id.index()].term
    }

    pub(super) fn instance(&self, id: InstanceId) -> &Instance {
        &self.instances[id.index()]
    }

    fn text(&self, id: TermId) -> &str {
        &self.entries[id.index()].text
    }

    fn join(&self, ids: &[TermId], separator: &str) -> String {
        ids.iter()
            .map(|&id| self.text(id))
            .collect::<Vec<_>>()
            .join(separator)
    }

    fn depth_above<'a>(&self, ids: impl IntoIterator<Item = &'a TermId>) -> usize {
        ids.into_iter()
            .map(|id| self.entries[id.index()].depth + 1)
            .max()
            .unwrap_or(0)
    }
}

impl Resolver<'_> {
    fn add(&mut self, term: ResolvedTerm, text: String, place: Place, depth: usize) -> TermId {
        self.terms.entries.push(TermEntry {
            term,
            text,
            place,
            depth,
        });
        TermId::new(self.terms.entries.len() - 1)
    }

    fn instantiate(&mut self, definition: usize, arguments: Vec<TermId>, place: Place) -> TermId {
        if let Some(&id) = self.instances[definition].get(&arguments) {
            return self.terms.instance(id).term;
        }
        let name = &self.rules.definitions[definition].rule.name;
        let depth = self.terms.depth_above(&arguments);
        let mut text = name.text.clone();
        if !arguments.is_empty() {
            text = format!("{text}<{}>", self.terms.join(&arguments, ", "));
            self.copies += 1;
            if self.overflow.is_some()
                || depth > Limit::TermDepth.value()
                || text.len() > Limit::InstanceName.value()
                || self.instance_cost > Limit::WrittenOut.value()
                || self.copies > Limit::Instances.value()
            {
                self.overflow.get_or_insert(Fault::EndlessExpansion {
                    name: name.text.clone(),
                    place,
                });
                return UNRESOLVED;
            }
        }
        let id = InstanceId::new(self.terms.instances.len());
        let term = self.add(ResolvedTerm::Rule(id), text, name.place, depth);
        self.instances[definition].insert(arguments.clone(), id);
        self.terms.instances.push(Instance {
            definition,
            arguments,
            term,
            alternatives: Vec::new(),
        });
        self.pending.push(id);
        term
    }

    fn resolve_pending(&mut self) {
        while let Some(instance) = self.pending.pop() {
            self.resolve_instance(instance);
        }
    }

    fn resolve_hint(&mut self, hint: &Hint) {
        let scope = Scope {
            rule: &Rule::outside(),
            arguments: &[],
        };
        let hint = ResolvedHint {
            stack: hint.stack.iter().map(|it| self.term(it, scope)).collect(),
            token: hint.token.as_ref().map(|it| self.term(it, scope)),
            text: hint.text.clone(),
            place: hint.place,
        };
        self.terms.hints.push(hint);
    }

    fn resolve_instance(&mut self, id: InstanceId) {
        let instance = self.terms.instance(id);
        let definition = &self.rules.definitions[instance.definition];
        let arguments = instance.arguments.clone();
        if self.overflow.is_some() && !arguments.is_empty() {
            return;
        }
        let scope = Scope {
            rule: definition.rule,
            arguments: &arguments,
        };
        let mut alternatives = Vec::new();
        for (index, numbered) in definition.alternatives.iter().enumerate() {
            let conditions = &numbered.syntax.conditions;
            // An alternative that is left out takes time too.
            self.instance_cost += conditions.len();
            if conditions.iter().all(|it| self.holds(it, scope)) {
                let elements = numbered.syntax.elements.iter();
                let elements = elements.map(|it| self.term(&it.term, scope)).collect();
                alternatives.push(ResolvedAlternative { index, elements });
            }
        }
        self.terms.instances[id.index()].alternatives = alternatives;
    }

    fn holds(&self, condition: &Condition, scope: Scope<'_>) -> bool {
        let argument = scope.argument(&condition.param.text);
        argument.is_some_and(|id| *self.terms.get(id) == ResolvedTerm::Constant(condition.value))
    }

    /// The argument for a `const` parameter.
    fn constant(&mut self, argument: &Term, scope: Scope<'_>) -> TermId {
        let name = argument.as_name().unwrap_or_default();
        match name.parse() {
            Ok(value) => self.intern(ResolvedTerm::Constant(value), argument.place),
            Err(_) => scope.argument(name).unwrap_or(UNRESOLVED),
        }
    }

    fn term(&mut self, term: &Term, scope: Scope<'_>) -> TermId {
        let place = term.place;
        let id = match &term.kind {
            TermKind::Atom(atom) => self.atom(atom, scope),
            TermKind::Apply(name, arguments) => {
                let callee = self.rules.find(&name.text);
                let params = callee.map_or(&[][..], |it| &self.rules.definitions[it].rule.params);
                let resolve = |(index, argument)| match params.get::<usize>(index) {
                    Some(param) if param.is_const => self.constant(argument, scope),
                    _ => self.term(argument, scope),
                };
                let arguments = arguments.iter().enumerate().map(resolve).collect();
                self.apply(name, arguments, place)
            }
            TermKind::Group(sequences) => {
                let mut resolve =
                    |members: &Vec<Term>| members.iter().map(|t| self.term(t, scope)).collect();
                let sequences: Vec<Vec<_>> = sequences.iter().map(&mut resolve).collect();
                match sequences.as_slice() {
                    [only] if only.len() == 1 => only[0],
                    _ => self.intern(ResolvedTerm::Group(sequences), place),
                }
            }
            TermKind::Optional(inner) => {
                let inner = self.term(inner, scope);
                self.intern(ResolvedTerm::Optional(inner), place)
            }
            TermKind::OneOrMore(item) | TermKind::ZeroOrMore(item) => {
                let item = self.term(item, scope);
                let list = self.intern(
                    ResolvedTerm::List {
                        item,
                        separator: None,
                    },
                    place,
                );
                match term.kind {
                    TermKind::OneOrMore(_) => list,
                    _ => self.intern(
                        ResolvedTerm::MaybeList {
                            list,
                            trailing: None,
                        },
                        place,
                    ),
                }
            }
        };
        if !scope.arguments.is_empty() {
            self.instance_cost += 1 + self.terms.text(id).len() / 16;
        }
        id
    }

    fn atom(&mut self, atom: &Atom, scope: Scope<'_>) -> TermId {
        if atom.kind == AtomKind::Name {
            if let Some(argument) = scope.argument(&atom.text) {
                return argument;
            }
            if let Some(definition) = self.rules.find(&atom.text) {
                let plain = self.instances[definition].get([].as_slice());
                return plain.map_or(UNRESOLVED, |&id| self.terms.instance(id).term);
            }
        }
        let Some(id) = self.tokens.find(atom) else {
            return UNRESOLVED;
        };
        let quoted = atom.kind == AtomKind::Literal;
        if let Some(term) = self.token_terms[id.index()][usize::from(quoted)] {
            return term;
        }
        let term = self.add(
            ResolvedTerm::Token { id, quoted },
            atom.spelling(),
            atom.place,
            0,
        );
        self.token_terms[id.index()][usize::from(quoted)] = Some(term);
        term
    }

    fn apply(&mut self, name: &Name, arguments: Vec<TermId>, place: Place) -> TermId {
        if let Some(definition) = self.rules.find(&name.text) {
            let fits = self.rules.definitions[definition].rule.params.len() == arguments.len();
            return if fits {
                self.instantiate(definition, arguments, place)
            } else {
                UNRESOLVED
            };
        }
        let [item, separator] = arguments[..] else {
            return UNRESOLVED;
        };
        let list = self.intern(
            ResolvedTerm::List {
                item,
                separator: Some(separator),
            },
            place,
        );
        match name.text.as_str() {
            "sep1" => list,
            "sep" => self.intern(
                ResolvedTerm::MaybeList {
                    list,
                    trailing: None,
                },
                place,
            ),
            "sep_trailing" => self.intern(
                ResolvedTerm::MaybeList {
                    list,
                    trailing: Some(separator),
                },
                place,
            ),
            _ => UNRESOLVED,
        }
    }

    fn intern(&mut self, term: ResolvedTerm, place: Place) -> TermId {
        if let Some(&id) = self.interned.get(&term) {
            return id;
        }
        let terms = &self.terms;
        let list = |item, separator: Option<TermId>, suffix, rule| match separator {
            None => format!("{}{suffix}", terms.text(item)),
            Some(separator) => format!("{rule}<{}>", terms.join(&[item, separator], ", ")),
        };
        let (text, depth) = match &term {
            ResolvedTerm::Group(sequences) => {
                let texts: Vec<_> = sequences.iter().map(|ids| terms.join(ids, " ")).collect();
                (
                    format!("({})", texts.join(" | ")),
                    terms.depth_above(sequences.iter().flatten()),
                )
            }
            ResolvedTerm::Optional(inner) => (
                format!("{}?", terms.text(*inner)),
                terms.depth_above([inner]),
            ),
            &ResolvedTerm::List { item, separator } => (
                list(item, separator, '+', "sep1"),
                terms.depth_above(separator.iter().chain([&item])),
            ),
            &ResolvedTerm::MaybeList { list: id, trailing } => {
                let entry = &terms.entries[id.index()];
                let ResolvedTerm::List { item, separator } = entry.term else {
                    return UNRESOLVED;
                };
                let rule = if trailing.is_some() {
                    "sep_trailing"
                } else {
                    "sep"
                };
                (list(item, separator, '*', rule), entry.depth)
            }
            ResolvedTerm::Constant(value) => (value.to_string(), 0),
            ResolvedTerm::Token { .. } | ResolvedTerm::Rule(_) | ResolvedTerm::Unresolved => {
                unreachable!("shared elsewhere")
            }
        };
        let id = self.add(term.clone(), text, place, depth);
        self.interned.insert(term, id);
        id
    }
}
