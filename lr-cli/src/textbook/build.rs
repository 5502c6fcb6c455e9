//! Turns parsed rules into the form that every notation is read into.

use std::collections::{BTreeSet, HashMap};

use lr_core::ast::{
    self, Atom, AtomKind, Element, File, Limit, Name, RuleOrigin, Term, TermKind, TokenDeclaration,
};
use lr_core::source::Place;

use super::charset::{CharSet, Partition};
use super::fault::{FaultKind, Findings};
use super::rule::{Alternative, Count, Expr, Rule, expressions, symbols};
use super::settings::Dialect;
use super::words::Word;
use crate::budget::{Budget, Exhausted};

/// The most symbols that writing out counts and classes may add to a grammar.
const MOST_ADDED_SYMBOLS: usize = 200_000;

/// A count that allows more optional copies gets rules, since writing it out is quadratic.
const MOST_OPTIONAL_COPIES: usize = 8;

pub struct Builder<'r> {
    pub file: File,
    pub nonterminals: &'r BTreeSet<String>,
    pub terminals: BTreeSet<String>,
    pub findings: &'r mut Findings,
    /// The set of each class and exception, by the address of its expression.
    sets: HashMap<*const (), CharSet>,
    /// The terminals of a grammar that has classes.
    partition: Option<Partition>,
    /// Whether the terminals get patterns, so that the grammar has a lexer.
    has_lexer: bool,
    /// The rules made for large counts, and for each text that is counted, how many it has.
    counting_rules: Vec<ast::Rule>,
    counted: HashMap<String, usize>,
    budget: Budget,
}

type Built<T> = Result<T, Exhausted>;

impl<'r> Builder<'r> {
    pub fn new(
        rules: &[Rule],
        nonterminals: &'r BTreeSet<String>,
        dialect: Dialect,
        findings: &'r mut Findings,
    ) -> Self {
        let mut builder = Self {
            file: File::default(),
            nonterminals,
            terminals: BTreeSet::new(),
            findings,
            sets: HashMap::new(),
            partition: None,
            has_lexer: false,
            counting_rules: Vec::new(),
            counted: HashMap::new(),
            budget: Budget::new(MOST_ADDED_SYMBOLS),
        };
        if let Err(Exhausted { limit }) = builder.add_rules(rules, dialect) {
            let place = rules[builder.file.rules.len()].name.written.place();
            builder.findings.fault(FaultKind::TooLarge(limit), place);
        }
        builder
    }

    fn add_rules(&mut self, rules: &[Rule], dialect: Dialect) -> Built<()> {
        self.find_sets(rules)?;
        let is_token = |word: &Word| word.is_quoted || !self.nonterminals.contains(&word.name);
        let tokens: Vec<_> = symbols(rules).filter(|it| is_token(it)).collect();
        let mut matches_space = tokens
            .iter()
            .any(|it| it.is_quoted && it.name.starts_with(' '));
        if !self.sets.is_empty() {
            matches_space |=
                dialect == Dialect::Abnf || self.sets.values().any(|it| it.contains(' '));
            let singles = tokens
                .iter()
                .filter_map(|it| it.character().map(CharSet::single));
            let sets = self.sets.values().cloned().chain(singles).collect();
            self.partition = Some(Partition::new(sets, &mut self.budget)?);
        }
        let is_caseless = dialect == Dialect::Abnf
            && self.sets.is_empty()
            && tokens.iter().all(|it| it.is_quoted);
        self.has_lexer = is_caseless || !self.sets.is_empty();
        for rule in rules {
            let name = Name {
                text: rule.name.name.clone(),
                place: rule.name.written.place(),
            };
            self.file.caseless = is_caseless.then_some(name.place);
            let mut built = ast::Rule::new(name, RuleOrigin::Foreign);
            for alternative in &rule.alternatives {
                built.alternatives.push(self.alternative(alternative)?);
            }
            self.file.rules.push(built);
        }
        self.file.rules.append(&mut self.counting_rules);
        if let Some(first) = self
            .file
            .rules
            .first()
            .filter(|_| self.has_lexer && !matches_space)
        {
            self.skip_spaces(first.name.place);
        }
        Ok(())
    }

    /// Lets white space stand between tokens, where it is no token itself.
    fn skip_spaces(&mut self, place: Place) {
        let is_free = |space: &char| {
            !self.sets.values().any(|it| it.contains(*space))
                && !self.terminals.iter().any(|it| it.starts_with(*space))
        };
        let spaces = [' ', '\t', '\r', '\n'].into_iter().filter(is_free);
        let text = format!("{}+", CharSet::of(spaces.map(|it| (it.into(), it.into()))));
        self.file.tokens.push(TokenDeclaration {
            name: None,
            pattern: Some(Atom {
                kind: AtomKind::Regex,
                text,
                place,
            }),
            ..TokenDeclaration::undefined(Name {
                text: String::new(),
                place,
            })
        });
    }

    fn find_sets(&mut self, rules: &[Rule]) -> Built<()> {
        let mut definitions: HashMap<&str, Vec<&Alternative>> = HashMap::new();
        for rule in rules {
            definitions
                .entry(&rule.name.name)
                .or_default()
                .extend(&rule.alternatives);
        }
        for expr in expressions(rules) {
            if matches!(expr, Expr::Class(..) | Expr::Except(..)) {
                match as_set(expr, &definitions, 0, &mut self.budget) {
                    Some(set) if set.is_empty() => self
                        .findings
                        .fault(FaultKind::EmptyClass, expr.written().place()),
                    Some(set) => _ = self.sets.insert(address(expr), set),
                    None => {
                        self.budget.spend(0)?;
                        self.findings
                            .fault(FaultKind::Exception, expr.written().place());
                    }
                }
            }
        }
        Ok(())
    }

    fn alternative(&mut self, written: &Alternative) -> Built<ast::Alternative> {
        let terms = self.sequence(&written.parts)?;
        let mut alternative = alternative(terms, written.written.place());
        let mut modifiers = written.modifiers.iter();
        while let Some(word) = modifiers.next() {
            let place = word.written.place();
            let argument = if word.is("%shift") {
                None
            } else {
                modifiers.next()
            };
            let number = argument.and_then(|it| it.written.text.parse().ok());
            match (word.written.text, argument, number) {
                ("%shift", ..) => alternative.shift = Some(place),
                ("%prec", Some(level), _) if level.is("ε") => alternative.has_no_level = true,
                ("%prec", Some(level), _) => alternative.prec = Some(self.atom(level)),
                ("%dprec", _, Some(rank)) => alternative.dprec = Some((rank, place)),
                _ => self
                    .findings
                    .fault(FaultKind::Malformed("`E -> - E %prec NEG`"), place),
            }
        }
        Ok(alternative)
    }

    fn sequence(&mut self, parts: &[Expr]) -> Built<Vec<Term>> {
        let mut terms = Vec::new();
        for part in parts {
            terms.append(&mut self.terms(part)?);
        }
        Ok(terms)
    }

    /// The sequence of terms that an expression stands for.
    fn terms(&mut self, expr: &Expr) -> Built<Vec<Term>> {
        let place = expr.written().place();
        let sequences = match expr {
            Expr::Symbol(word) => return Ok(vec![self.symbol(word, AtomKind::Literal)]),
            Expr::Repeat(inner, count, _) => return self.repeat(inner, *count, place),
            Expr::Group(sequences, _) => sequences
                .iter()
                .map(|it| self.sequence(it))
                .collect::<Built<_>>()?,
            Expr::Class(..) | Expr::Except(..) => {
                let found = self.partition.as_ref().zip(self.sets.get(&address(expr)));
                let blocks = found
                    .into_iter()
                    .flat_map(|(partition, set)| partition.blocks(set));
                let names: Vec<_> = blocks
                    .map(|block| match block.only() {
                        Some(character) => (character.to_string(), AtomKind::Literal),
                        None => (block.to_string(), AtomKind::Regex),
                    })
                    .collect();
                self.budget.spend(names.len())?;
                let terminal =
                    |(name, kind)| vec![self.symbol(&Word::quoted(expr.written(), name), kind)];
                names.into_iter().map(terminal).collect()
            }
        };
        Ok(choice(sequences, place))
    }

    /// Writes a count out: `2*4x` is `x x (x | x x)?`, and `2*x` is `x x+`.
    fn repeat(
        &mut self,
        inner: &Expr,
        Count { least, most }: Count,
        place: Place,
    ) -> Built<Vec<Term>> {
        if most == Some(0) {
            return Ok(Vec::new());
        }
        let item = self.terms(inner)?;
        if item.is_empty() {
            return Ok(item);
        }
        let size = item.iter().map(size).sum::<usize>();
        let mut copies = |count: usize| {
            self.budget
                .spend(size.saturating_mul(count.saturating_sub(1)))?;
            Ok((0..count)
                .flat_map(|_| item.iter().cloned())
                .collect::<Vec<_>>())
        };
        let Some(most) = most else {
            let mut terms = copies(least.saturating_sub(1))?;
            let inner = Box::new(single(item, place));
            let kind = if least == 0 {
                TermKind::ZeroOrMore(inner)
            } else {
                TermKind::OneOrMore(inner)
            };
            terms.push(Term { kind, place });
            return Ok(terms);
        };
        let mut terms = copies(least)?;
        let optional = match most - least {
            extra @ ..=MOST_OPTIONAL_COPIES => {
                (0..=extra).map(&mut copies).collect::<Built<_>>()?
            }
            extra => vec![Vec::new(), vec![self.counting_rule(inner, &item, extra)?]],
        };
        terms.extend(choice(optional, place));
        Ok(terms)
    }

    /// The nonterminal for 1 to `most` copies of `item`: `x{1,3} -> x | x x{1,2}`, and so on down.
    fn counting_rule(&mut self, written: &Expr, item: &[Term], most: usize) -> Built<Term> {
        let (text, place) = (written.written().name(), written.written().place());
        let name = |count| format!("{text}{{1,{count}}}");
        let term = |count| {
            Element::from(Atom {
                kind: AtomKind::Name,
                text: name(count),
                place,
            })
            .term
        };
        let made = self.counted.entry(text.clone()).or_default();
        for count in *made + 1..=most {
            self.budget
                .spend(text.len() + item.iter().map(size).sum::<usize>())?;
            let longer = (count > 1).then(|| [item, &[term(count - 1)]].concat());
            let alternatives = [item.to_vec()].into_iter().chain(longer);
            let mut rule = ast::Rule::new(
                Name {
                    text: name(count),
                    place,
                },
                RuleOrigin::Foreign,
            );
            rule.alternatives = alternatives
                .map(|terms| alternative(terms, place))
                .collect();
            rule.allow_unused = true;
            self.counting_rules.push(rule);
            *made = count;
        }
        Ok(term(most))
    }

    /// A terminal is a name, unless it is in quotes to tell it from what has that name.
    pub fn atom(&self, word: &Word) -> Atom {
        let text = word.name.clone();
        let is_taken = text == "error" || self.nonterminals.contains(&text);
        let kind = if word.is_quoted && is_taken {
            AtomKind::Literal
        } else {
            AtomKind::Name
        };
        Atom {
            kind,
            text,
            place: word.written.place(),
        }
    }

    /// Declares a terminal at its first use. In a lexer, its name is a pattern of the kind `pattern`.
    fn symbol(&mut self, word: &Word, pattern: AtomKind) -> Term {
        let atom = self.atom(word);
        let (text, place) = (&atom.text, atom.place);
        if text != "error"
            && !self.nonterminals.contains(text)
            && self.terminals.insert(text.clone())
        {
            self.file.tokens.push(TokenDeclaration {
                // A class is many terminals, and the user wrote none of them.
                allow_unused: self.partition.is_some(),
                pattern: self.has_lexer.then(|| Atom {
                    kind: pattern,
                    ..atom.clone()
                }),
                ..TokenDeclaration::undefined(Name {
                    text: text.clone(),
                    place,
                })
            });
        }
        Element::from(atom).term
    }
}

fn alternative(terms: Vec<Term>, place: Place) -> ast::Alternative {
    let elements = terms.into_iter().map(|term| Element {
        binding: None,
        term,
    });
    ast::Alternative::new(elements.collect(), place)
}

fn address(expr: &Expr) -> *const () {
    std::ptr::from_ref(expr).cast()
}

/// The characters that an expression matches, if all that it matches is single characters.
fn as_set(
    expr: &Expr,
    definitions: &HashMap<&str, Vec<&Alternative>>,
    depth: usize,
    budget: &mut Budget,
) -> Option<CharSet> {
    if depth > Limit::Terms.most() || budget.spend(1).is_err() {
        return None;
    }
    let mut inner = |parts: &[Expr]| match parts {
        [only] => as_set(only, definitions, depth + 1, budget),
        _ => None,
    };
    let members: Option<Vec<_>> = match expr {
        Expr::Class(set, _) => return Some(set.clone()),
        Expr::Except(both, _) => return Some(inner(&both[..1])?.without(&inner(&both[1..])?)),
        Expr::Repeat(..) => return None,
        Expr::Symbol(word) if word.is_quoted => return word.character().map(CharSet::single),
        Expr::Symbol(word) => definitions
            .get(&*word.name)?
            .iter()
            .map(|it| inner(&it.parts))
            .collect(),
        Expr::Group(sequences, _) => sequences.iter().map(|it| inner(it)).collect(),
    };
    Some(CharSet::union(&members?))
}

/// The terms for a choice among sequences, of which some may be empty.
fn choice(mut sequences: Vec<Vec<Term>>, place: Place) -> Vec<Term> {
    let is_optional = sequences.iter().any(Vec::is_empty);
    sequences.retain(|it| !it.is_empty());
    let terms = match sequences.len() {
        0 => return Vec::new(),
        1 => sequences.remove(0),
        _ => vec![Term {
            kind: TermKind::Group(sequences),
            place,
        }],
    };
    match is_optional {
        true => vec![Term {
            kind: TermKind::Optional(Box::new(single(terms, place))),
            place,
        }],
        false => terms,
    }
}

/// A sequence as one term.
fn single(mut terms: Vec<Term>, place: Place) -> Term {
    match terms.len() {
        1 => terms.remove(0),
        _ => Term {
            kind: TermKind::Group(vec![terms]),
            place,
        },
    }
}

/// How many symbols a term has.
fn size(term: &Term) -> usize {
    match &term.kind {
        TermKind::Group(sequences) => sequences.iter().flatten().map(size).sum(),
        TermKind::Optional(inner) | TermKind::ZeroOrMore(inner) | TermKind::OneOrMore(inner) => {
            size(inner)
        }
        _ => 1,
    }
}
