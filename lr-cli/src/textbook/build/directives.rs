//! The directives that textbook notation shares with `grammar!`: precedence, `%start` and the like.

use lr_core::ast::{Atom, Name, Precedence};
use lr_core::grammar::{Associativity, Expectation};
use lr_core::source::Place;

use super::Builder;
use crate::algorithms;
use crate::textbook::fault::FaultKind;
use crate::textbook::text::Text;
use crate::textbook::words::{Word, words};

impl Builder<'_> {
    /// Applies one line to a grammar whose rules are built.
    pub fn apply_directive(&mut self, line: Text) {
        if let Err(kind) = self.directive(&words(line, self.nonterminals), line.place()) {
            self.findings.fault(kind, line.place());
        }
    }

    /// The `;` that the `grammar!` language puts after a directive is dropped, if it is no terminal.
    fn arguments<'a>(&self, words: &[Word<'a>]) -> Vec<Word<'a>> {
        let mut arguments = words[1..].to_vec();
        if let Some(last) = arguments.pop_if(|it| it.written.text.ends_with(';')) {
            let shorter = last.written.split_at(last.written.text.len() - 1).0;
            if self.terminals.contains(&last.name) || self.nonterminals.contains(&last.name) {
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
            "%left" => self.precedence(Associativity::Left, &arguments, place)?,
            "%right" => self.precedence(Associativity::Right, &arguments, place)?,
            "%nonassoc" => self.precedence(Associativity::Nonassoc, &arguments, place)?,
            "%precedence" => self.precedence(Associativity::Undeclared, &arguments, place)?,
            "%expect" => self.file.expect = Some(expectation?),
            "%expect_rr" | "%expect-rr" => self.file.expect_rr = Some(expectation?),
            "%algorithm" => {
                let algorithm = algorithms::named(only);
                let algorithm = algorithm.ok_or(FaultKind::Malformed("`%algorithm lr1`"))?;
                self.file.algorithm = Some((algorithm, place));
            }
            "%end" if only.is_empty() => return Err(FaultKind::Malformed("`%end END`")),
            "%end" => {
                let Atom { text, place, .. } = self.atom(&arguments[0]);
                self.file.end = Some(Name { text, place });
            }
            "%start" if arguments.is_empty() => return Err(FaultKind::Malformed("`%start S`")),
            "%start" => {
                for name in arguments.iter().map(|it| it.name.clone()) {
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
        if word.is_quoted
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
