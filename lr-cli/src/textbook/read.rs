//! Textbook notation to the form that every notation is read into.

use std::collections::BTreeSet;

use lr_core::ast::{
    Alternative, Atom, AtomKind, File, Limit, Name, Precedence, Rule, RuleOrigin, TokenDeclaration,
};
use lr_core::diagnostic::Diagnostic;
use lr_core::grammar::{Algorithm, Associativity, Expectation};
use lr_core::ids::SourceId;
use lr_core::source::{Place, Sources};

use super::EMPTY;
use super::fault::{Fault, FaultKind};
use super::lines::{RuleLines, Text, bracketed, lines};
use super::split::{Symbols, split};
use super::words::{Word, words};

pub(super) const DIRECTIVES: [&str; 9] = [
    "%symbols",
    "%left",
    "%right",
    "%nonassoc",
    "%precedence",
    "%start",
    "%algorithm",
    "%expect",
    "%expect_rr",
];

pub struct Reading {
    pub file: File,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether some word was read as several symbols, so that the user should see the result.
    pub has_split: bool,
}

pub fn read(source: SourceId, sources: &Sources) -> Reading {
    let mut faults = Vec::new();
    let lines = lines(source, sources.text(source), &mut faults);
    if lines.rules.is_empty() && faults.is_empty() {
        let (kind, place) = (FaultKind::NoRules, Place::new(source, 0..0));
        faults.push(Fault { kind, place });
    }
    let mut reader = Reader {
        nonterminals: lines.rules.iter().map(|rule| rule.name.name()).collect(),
        terminals: BTreeSet::new(),
        file: File::default(),
        faults,
    };
    let directives = lines.directives.iter();
    let directives: Vec<_> = directives
        .map(|&line| words(line, &reader.nonterminals))
        .collect();
    let mut rules: Vec<_> = lines
        .rules
        .iter()
        .map(|rule| reader.choices(rule))
        .collect();
    let mut all: Vec<_> = rules
        .iter_mut()
        .flatten()
        .map(|it| &mut it.symbols)
        .collect();
    let count = |all: &[&mut Vec<Word>]| all.iter().map(|words| words.len()).sum::<usize>();
    let before = count(&all);
    split(&mut all, &reader.nonterminals, symbols(&directives));
    let has_split = count(&all) > before;

    for (lines, choices) in lines.rules.iter().zip(rules) {
        let (text, place) = (lines.name.name(), lines.name.place);
        let mut rule = Rule::new(Name { text, place }, RuleOrigin::Foreign);
        rule.alternatives = choices.iter().map(|it| reader.alternative(it)).collect();
        reader.file.rules.push(rule);
    }
    for (line, words) in lines.directives.iter().zip(&directives) {
        if let Err(kind) = reader.directive(words, line.place) {
            reader.report(kind, line.place);
        }
    }
    let Reader {
        mut file, faults, ..
    } = reader;
    if file.rules.iter().all(|rule| rule.visibility.is_none())
        && let Some(first) = file.rules.first_mut()
    {
        first.make_public();
    }
    let faults = faults.into_iter().take(Limit::Faults.most());
    Reading {
        file,
        diagnostics: faults.map(Diagnostic::from).collect(),
        has_split,
    }
}

fn symbols(directives: &[Vec<Word>]) -> Symbols {
    let says = |value| {
        let mut lines = directives.iter();
        lines.any(|line| matches!(&line[..], [name, it] if name.is("%symbols") && it.is(value)))
    };
    match (says("words"), says("letters")) {
        (true, _) => Symbols::Words,
        (_, true) => Symbols::Letters,
        _ => Symbols::Guess,
    }
}

/// The words of one alternative.
struct Choice<'a> {
    symbols: Vec<Word<'a>>,
    /// From its first `%prec`, `%shift` or `%dprec` on.
    modifiers: Vec<Word<'a>>,
    place: Place,
}

struct Reader {
    nonterminals: BTreeSet<String>,
    terminals: BTreeSet<String>,
    file: File,
    faults: Vec<Fault>,
}

impl Reader {
    fn report(&mut self, kind: FaultKind, place: Place) {
        self.faults.push(Fault { kind, place });
    }

    fn choices<'a>(&mut self, rule: &RuleLines<'a>) -> Vec<Choice<'a>> {
        let new = |place| Choice {
            symbols: Vec::new(),
            modifiers: Vec::new(),
            place,
        };
        let (mut choices, mut choice) = (Vec::new(), new(rule.name.place));
        let all = rule
            .right
            .iter()
            .flat_map(|&line| words(line, &self.nonterminals));
        for word in all.collect::<Vec<_>>() {
            let place = word.written.place;
            if word.is("|") {
                if choice.symbols.is_empty()
                    && !choices.is_empty()
                    && choice.place.end == place.start
                {
                    self.report(FaultKind::DoubleBar, choice.place.to(place));
                }
                choices.push(std::mem::replace(&mut choice, new(place)));
            } else if !choice.modifiers.is_empty()
                || matches!(word.written.text, "%prec" | "%shift" | "%dprec")
            {
                choice.modifiers.push(word);
            } else {
                let first = choice.symbols.first().map_or(place, |it| it.written.place);
                choice.place = first.to(place);
                choice.symbols.push(word);
            }
        }
        choices.push(choice);
        for choice in &mut choices {
            // Beside other symbols, `λ` is the lambda calculus's.
            let is_alone = choice.symbols.len() == 1;
            let is_empty =
                |it: &Word| EMPTY.contains(&it.written.text) && (is_alone || !it.is("λ"));
            choice.symbols.retain(|word| !is_empty(word));
        }
        choices
    }

    fn alternative(&mut self, choice: &Choice) -> Alternative {
        let elements = choice.symbols.iter().map(|word| self.symbol(word).into());
        let mut alternative = Alternative::new(elements.collect(), choice.place);
        let mut modifiers = choice.modifiers.iter();
        while let Some(word) = modifiers.next() {
            let place = word.written.place;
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
                _ => self.report(FaultKind::Malformed("`E -> - E %prec NEG`"), place),
            }
        }
        alternative
    }

    /// A terminal is a name, unless it is in quotes to tell it from what has that name.
    fn atom(&self, word: &Word) -> Atom {
        let text = word.name();
        let is_taken = text == "error" || self.nonterminals.contains(&text);
        let kind = match word.quoted {
            Some(_) if is_taken => AtomKind::Literal,
            _ => AtomKind::Name,
        };
        let place = word.written.place;
        Atom { kind, text, place }
    }

    /// Declares a terminal at its first use.
    fn symbol(&mut self, word: &Word) -> Atom {
        let atom = self.atom(word);
        let (text, place) = (atom.text.clone(), atom.place);
        if text != "error"
            && !self.nonterminals.contains(&text)
            && self.terminals.insert(text.clone())
        {
            if bracketed(word.written.text).is_some() {
                self.report(FaultKind::UndefinedInBrackets(text.clone()), place);
            }
            self.file
                .tokens
                .push(TokenDeclaration::undefined(Name { text, place }));
        }
        atom
    }

    /// The `;` that the `grammar!` language puts after a directive is dropped, if it is no terminal.
    fn arguments<'a>(&self, words: &[Word<'a>]) -> Vec<Word<'a>> {
        let mut arguments = words[1..].to_vec();
        if let Some(last) = arguments.pop_if(|it| it.written.text.ends_with(';')) {
            let shorter: Text = last.written.split_at(last.written.text.len() - 1).0;
            if self.terminals.contains(&last.name()) || self.nonterminals.contains(&last.name()) {
                arguments.push(last);
            } else if !shorter.text.is_empty() {
                arguments.push(Word::bare(shorter));
            }
        }
        arguments
    }

    fn directive(&mut self, words: &[Word], place: Place) -> Result<(), FaultKind> {
        let arguments = self.arguments(words);
        let only = match &arguments[..] {
            [only] => only.written.text,
            _ => "",
        };
        let count = only
            .parse::<u32>()
            .map_err(|_| FaultKind::Malformed("`%expect 1`"));
        let expectation = count.map(|count| Expectation {
            count: count as usize,
            place,
        });
        match words[0].written.text {
            "%symbols" if words.len() == 2 && (words[1].is("words") || words[1].is("letters")) => {}
            "%symbols" => {
                return Err(FaultKind::Malformed(
                    "`%symbols words` or `%symbols letters`",
                ));
            }
            "%left" => self.precedence(Associativity::Left, &arguments, place)?,
            "%right" => self.precedence(Associativity::Right, &arguments, place)?,
            "%nonassoc" => self.precedence(Associativity::Nonassoc, &arguments, place)?,
            "%precedence" => self.precedence(Associativity::Undeclared, &arguments, place)?,
            "%expect" => self.file.expect = Some(expectation?),
            "%expect_rr" | "%expect-rr" => self.file.expect_rr = Some(expectation?),
            "%algorithm" => {
                let algorithm = Algorithm::named(only);
                let algorithm = algorithm.ok_or(FaultKind::Malformed("`%algorithm lr1`"))?;
                self.file.algorithm = Some((algorithm, place));
            }
            "%start" if arguments.is_empty() => return Err(FaultKind::Malformed("`%start S`")),
            "%start" => {
                for name in arguments.iter().map(Word::name) {
                    let rule = self
                        .file
                        .rules
                        .iter_mut()
                        .find(|rule| rule.name.text == name);
                    rule.ok_or(FaultKind::UnknownStart(name))?.make_public();
                }
            }
            name => return Err(FaultKind::UnknownDirective(name.to_owned())),
        }
        Ok(())
    }

    fn precedence(
        &mut self,
        associativity: Associativity,
        arguments: &[Word],
        place: Place,
    ) -> Result<(), FaultKind> {
        if arguments.is_empty() {
            return Err(FaultKind::Malformed("`%left + -`"));
        }
        let members = arguments
            .iter()
            .flat_map(|word| self.members(word))
            .collect();
        self.file.precedences.push(Precedence {
            associativity,
            members,
            place,
        });
        Ok(())
    }

    /// `+-` is two members, if each is a terminal and the two together are none.
    fn members(&self, word: &Word) -> Vec<Atom> {
        let whole = self.atom(word);
        let is_operator = |c: char| !c.is_alphanumeric() && self.terminals.contains(&c.to_string());
        if word.quoted.is_some()
            || self.terminals.contains(&whole.text)
            || !whole.text.chars().all(is_operator)
        {
            return vec![whole];
        }
        let member = |operator: char| Atom {
            text: operator.to_string(),
            ..whole.clone()
        };
        whole.text.chars().map(member).collect()
    }
}
