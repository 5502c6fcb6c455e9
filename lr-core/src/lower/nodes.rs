//! Terms with their names resolved. Equal terms are one node, so all uses of `x+` share a rule,
//! and a rule with parameters has one instance for each list of arguments.

use super::rules::Rules;
use super::tokens::Tokens;
use super::{Fault, Limit};
use crate::ast::{Atom, AtomKind, Condition, Name, Rule, Term, TermKind};
use crate::ids::{InstanceId, NodeId, TerminalId};
use crate::lean::Map;
use crate::source::Place;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Node {
    /// `quoted` if it is written as a literal, and not by its name.
    Token {
        id: TerminalId,
        quoted: bool,
    },
    Rule(InstanceId),
    /// The argument of a `const` parameter.
    Constant(bool),
    Group(Vec<Vec<NodeId>>),
    Optional(NodeId),
    /// One or more: the only kind of term that is a nonterminal of its own.
    List {
        item: NodeId,
        separator: Option<NodeId>,
    },
    /// A list or nothing; with `trailing`, also the list and then that separator.
    MaybeList {
        list: NodeId,
        trailing: Option<NodeId>,
    },
    /// A term at fault.
    Missing,
}

pub(super) struct NodeEntry {
    pub(super) node: Node,
    /// As the `grammar!` language spells it.
    pub(super) text: String,
    /// Its first use.
    pub(super) place: Place,
    depth: usize,
}

/// A rule, with an argument for each of its parameters.
pub(super) struct Instance {
    pub(super) definition: usize,
    pub(super) arguments: Vec<NodeId>,
    pub(super) node: NodeId,
    /// The rule's alternatives whose conditions hold for these arguments.
    pub(super) alternatives: Vec<ResolvedAlternative>,
}

pub(super) struct ResolvedAlternative {
    /// An index into the alternatives of the rule's definition.
    pub(super) index: usize,
    pub(super) elements: Vec<NodeId>,
}

pub(super) struct Nodes {
    pub(super) entries: Vec<NodeEntry>,
    /// Rules without parameters come first, in the order written.
    pub(super) instances: Vec<Instance>,
}

struct Resolver<'a> {
    rules: &'a Rules<'a>,
    tokens: &'a Tokens,
    nodes: Nodes,
    shared: Map<Node, NodeId>,
    /// For each terminal, its node by name and as a literal: most terms, so they skip the map.
    token_nodes: Vec<[Option<NodeId>; 2]>,
    /// For each definition, its instances by their arguments.
    instances: Vec<Map<Vec<NodeId>, InstanceId>>,
    /// Instances whose alternatives are not yet resolved.
    pending: Vec<InstanceId>,
    /// What the instances of rules with parameters have cost so far, in terms and in bytes of names.
    expanded: usize,
    overflow: Option<Fault>,
}

/// The arguments of the instance being resolved.
#[derive(Clone, Copy)]
struct Scope<'a> {
    rule: &'a Rule,
    arguments: &'a [NodeId],
}

impl Scope<'_> {
    fn argument(self, param: &str) -> Option<NodeId> {
        Some(self.arguments[self.rule.param_index(param)?])
    }
}

const MISSING: NodeId = NodeId::new(0);

impl Nodes {
    pub(super) fn resolve(rules: &Rules<'_>, tokens: &Tokens, faults: &mut Vec<Fault>) -> Self {
        let mut resolver = Resolver {
            rules,
            tokens,
            nodes: Self {
                entries: Vec::new(),
                instances: Vec::new(),
            },
            shared: Map::default(),
            token_nodes: vec![[None; 2]; tokens.terminals.len()],
            instances: vec![Map::default(); rules.definitions.len()],
            pending: Vec::new(),
            expanded: 0,
            overflow: None,
        };
        resolver.add(Node::Missing, String::new(), Place::NOWHERE, 0);
        for (index, definition) in rules.definitions.iter().enumerate() {
            if definition.rule.params.is_empty() {
                resolver.instantiate(index, Vec::new(), definition.rule.name.place);
            }
        }
        resolver.pending.reverse();
        while let Some(instance) = resolver.pending.pop() {
            resolver.resolve_instance(instance);
        }
        faults.extend(resolver.overflow);
        resolver.nodes
    }

    pub(super) fn node(&self, id: NodeId) -> &Node {
        &self.entries[id.index()].node
    }

    pub(super) fn instance(&self, id: InstanceId) -> &Instance {
        &self.instances[id.index()]
    }

    fn text(&self, id: NodeId) -> &str {
        &self.entries[id.index()].text
    }

    fn join(&self, ids: &[NodeId], separator: &str) -> String {
        ids.iter()
            .map(|&id| self.text(id))
            .collect::<Vec<_>>()
            .join(separator)
    }

    fn depth_above<'a>(&self, ids: impl IntoIterator<Item = &'a NodeId>) -> usize {
        ids.into_iter()
            .map(|id| self.entries[id.index()].depth + 1)
            .max()
            .unwrap_or(0)
    }
}

impl Resolver<'_> {
    fn add(&mut self, node: Node, text: String, place: Place, depth: usize) -> NodeId {
        self.nodes.entries.push(NodeEntry {
            node,
            text,
            place,
            depth,
        });
        NodeId::new(self.nodes.entries.len() - 1)
    }

    fn instantiate(&mut self, definition: usize, arguments: Vec<NodeId>, place: Place) -> NodeId {
        if let Some(&id) = self.instances[definition].get(&arguments) {
            return self.nodes.instance(id).node;
        }
        let name = &self.rules.definitions[definition].rule.name;
        let depth = self.nodes.depth_above(&arguments);
        let mut text = name.text.clone();
        if !arguments.is_empty() {
            text = format!("{text}<{}>", self.nodes.join(&arguments, ", "));
            if self.overflow.is_some()
                || depth > Limit::TermDepth.value()
                || text.len() > Limit::InstanceName.value()
                || self.expanded > Limit::WrittenOut.value()
                || self.nodes.instances.len() > self.instances.len() + Limit::Instances.value()
            {
                self.overflow.get_or_insert(Fault::EndlessExpansion {
                    name: name.text.clone(),
                    place,
                });
                return MISSING;
            }
        }
        let id = InstanceId::new(self.nodes.instances.len());
        let node = self.add(Node::Rule(id), text, name.place, depth);
        self.instances[definition].insert(arguments.clone(), id);
        self.nodes.instances.push(Instance {
            definition,
            arguments,
            node,
            alternatives: Vec::new(),
        });
        self.pending.push(id);
        node
    }

    fn resolve_instance(&mut self, id: InstanceId) {
        let instance = self.nodes.instance(id);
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
        for (index, written) in definition.alternatives.iter().enumerate() {
            let conditions = &written.syntax.conditions;
            // An alternative that is left out takes time too.
            self.expanded += conditions.len();
            if conditions.iter().all(|it| self.holds(it, scope)) {
                let elements = written.syntax.elements.iter();
                let elements = elements.map(|it| self.term(&it.term, scope)).collect();
                alternatives.push(ResolvedAlternative { index, elements });
            }
        }
        self.nodes.instances[id.index()].alternatives = alternatives;
    }

    fn holds(&self, condition: &Condition, scope: Scope<'_>) -> bool {
        let argument = scope.argument(&condition.param.text);
        argument.is_some_and(|id| *self.nodes.node(id) == Node::Constant(condition.value))
    }

    /// The argument for a `const` parameter.
    fn constant(&mut self, argument: &Term, scope: Scope<'_>) -> NodeId {
        let name = argument.as_name().unwrap_or_default();
        match name.parse() {
            Ok(value) => self.share(Node::Constant(value), argument.place),
            Err(_) => scope.argument(name).unwrap_or(MISSING),
        }
    }

    fn term(&mut self, term: &Term, scope: Scope<'_>) -> NodeId {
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
                    |terms: &Vec<Term>| terms.iter().map(|t| self.term(t, scope)).collect();
                let sequences: Vec<Vec<_>> = sequences.iter().map(&mut resolve).collect();
                match sequences.as_slice() {
                    [only] if only.len() == 1 => only[0],
                    _ => self.share(Node::Group(sequences), place),
                }
            }
            TermKind::Optional(inner) => {
                let inner = self.term(inner, scope);
                self.share(Node::Optional(inner), place)
            }
            TermKind::OneOrMore(item) | TermKind::ZeroOrMore(item) => {
                let item = self.term(item, scope);
                let list = self.share(
                    Node::List {
                        item,
                        separator: None,
                    },
                    place,
                );
                match term.kind {
                    TermKind::OneOrMore(_) => list,
                    _ => self.share(
                        Node::MaybeList {
                            list,
                            trailing: None,
                        },
                        place,
                    ),
                }
            }
        };
        if !scope.arguments.is_empty() {
            self.expanded += 1 + self.nodes.text(id).len() / 16;
        }
        id
    }

    fn atom(&mut self, atom: &Atom, scope: Scope<'_>) -> NodeId {
        if atom.kind == AtomKind::Name {
            if let Some(argument) = scope.argument(&atom.text) {
                return argument;
            }
            if let Some(definition) = self.rules.find(&atom.text) {
                let plain = self.instances[definition].get([].as_slice());
                return plain.map_or(MISSING, |&id| self.nodes.instance(id).node);
            }
        }
        let Some(id) = self.tokens.find(atom) else {
            return MISSING;
        };
        let quoted = atom.kind == AtomKind::Literal;
        if let Some(node) = self.token_nodes[id.index()][usize::from(quoted)] {
            return node;
        }
        let node = self.add(
            Node::Token { id, quoted },
            super::rules::spelling(atom),
            atom.place,
            0,
        );
        self.token_nodes[id.index()][usize::from(quoted)] = Some(node);
        node
    }

    fn apply(&mut self, name: &Name, arguments: Vec<NodeId>, place: Place) -> NodeId {
        if let Some(definition) = self.rules.find(&name.text) {
            let fits = self.rules.definitions[definition].rule.params.len() == arguments.len();
            return if fits {
                self.instantiate(definition, arguments, place)
            } else {
                MISSING
            };
        }
        let [item, separator] = arguments[..] else {
            return MISSING;
        };
        let list = self.share(
            Node::List {
                item,
                separator: Some(separator),
            },
            place,
        );
        match name.text.as_str() {
            "sep1" => list,
            "sep" => self.share(
                Node::MaybeList {
                    list,
                    trailing: None,
                },
                place,
            ),
            "sep_trailing" => self.share(
                Node::MaybeList {
                    list,
                    trailing: Some(separator),
                },
                place,
            ),
            _ => MISSING,
        }
    }

    fn share(&mut self, node: Node, place: Place) -> NodeId {
        if let Some(&id) = self.shared.get(&node) {
            return id;
        }
        let nodes = &self.nodes;
        let list = |item, separator: Option<NodeId>, suffix, rule| match separator {
            None => format!("{}{suffix}", nodes.text(item)),
            Some(separator) => format!("{rule}<{}>", nodes.join(&[item, separator], ", ")),
        };
        let (text, depth) = match &node {
            Node::Group(sequences) => {
                let texts: Vec<_> = sequences.iter().map(|ids| nodes.join(ids, " ")).collect();
                (
                    format!("({})", texts.join(" | ")),
                    nodes.depth_above(sequences.iter().flatten()),
                )
            }
            Node::Optional(inner) => (
                format!("{}?", nodes.text(*inner)),
                nodes.depth_above([inner]),
            ),
            &Node::List { item, separator } => (
                list(item, separator, '+', "sep1"),
                nodes.depth_above(separator.iter().chain([&item])),
            ),
            &Node::MaybeList { list: id, trailing } => {
                let entry = &nodes.entries[id.index()];
                let Node::List { item, separator } = entry.node else {
                    return MISSING;
                };
                let rule = if trailing.is_some() {
                    "sep_trailing"
                } else {
                    "sep"
                };
                (list(item, separator, '*', rule), entry.depth)
            }
            Node::Constant(value) => (value.to_string(), 0),
            Node::Token { .. } | Node::Rule(_) | Node::Missing => unreachable!("shared elsewhere"),
        };
        let id = self.add(node.clone(), text, place, depth);
        self.shared.insert(node, id);
        id
    }
}
