//! Guessing which words run several symbols together, as `aAd` and `T*F` do and `then` does not.
//!
//! 1. Punctuation is parted from the runs of letters and digits beside it.
//! 2. A run that holds a one-letter nonterminal is cut at each nonterminal.
//! 3. If any run was cut, this writer runs letters together: so the other runs are cut into
//!    letters too, except those that look like words.

use std::collections::BTreeSet;

use super::fault::Findings;
use super::guess::{GuessKind, excerpt};
use super::settings::{Settings, Symbols};
use super::signs::{OPERATORS, PRIMES, bracketed, first_character_length, is_letter};
use super::text::Text;
use super::words::Word;

/// How many of the words that were split a note shows.
const MOST_EXAMPLES: usize = 3;

pub const ALWAYS_WHOLE: [&str; 3] = ["id", "num", "error"];

/// Words that [`looks_like_word`] would miss, or that are often written with a capital.
const KEYWORDS: [&str; 24] = [
    "add", "and", "by", "def", "do", "else", "end", "false", "fi", "fn", "for", "if", "in", "int",
    "let", "letter", "not", "od", "of", "op", "or", "str", "to", "true",
];

/// Longer nonterminals are found only where they stand alone, which keeps splitting linear.
const LONGEST_NAME: usize = 64;

struct Splitter<'a> {
    settings: &'a Settings<'a>,
    nonterminals: &'a BTreeSet<String>,
    /// The most bytes that the spelling of a nonterminal can have.
    longest: usize,
    symbols: Symbols,
    /// Some alternative has a space in it.
    has_spaces: bool,
    /// Some nonterminal is written `<name>`.
    has_brackets: bool,
    /// The characters that are symbols by themselves somewhere.
    singles: BTreeSet<char>,
    parted_punctuation: bool,
    cut_a_run: bool,
}

/// Splits the words of all the alternatives of a grammar.
pub fn split(
    alternatives: &mut [&mut Vec<Word>],
    nonterminals: &BTreeSet<String>,
    settings: &Settings,
    findings: &mut Findings,
) {
    let symbols = settings.symbols;
    if symbols == Symbols::Words {
        return;
    }
    let is_spaced = |words: &[Word]| {
        let mut pairs = words.windows(2);
        pairs.any(|pair| !pair[0].written.touches(pair[1].written))
    };
    let spaced: Vec<bool> = alternatives.iter().map(|words| is_spaced(words)).collect();
    let spelt_length = |name: &String| name.replace('\'', "′").len();
    let before: Vec<_> = alternatives
        .iter()
        .flat_map(|it| it.iter())
        .map(|it| it.written)
        .collect();
    let mut splitter = Splitter {
        settings,
        nonterminals,
        symbols,
        longest: nonterminals
            .iter()
            .map(spelt_length)
            .max()
            .unwrap_or(0)
            .min(LONGEST_NAME),
        has_spaces: spaced.contains(&true),
        has_brackets: nonterminals.iter().any(|name| name.starts_with('<')),
        singles: BTreeSet::new(),
        parted_punctuation: false,
        cut_a_run: false,
    };
    splitter.parted_punctuation = splitter.pass(alternatives, &spaced, Splitter::part_punctuation);
    splitter.cut_a_run = splitter.pass(alternatives, &spaced, Splitter::cut_at_nonterminals);
    splitter.pass(alternatives, &spaced, Splitter::cut_into_letters);
    if symbols == Symbols::Guess {
        note_splits(&before, alternatives, findings);
    }
}

/// Tells of the first few words that were split. `before` has the words as they were written.
fn note_splits(before: &[Text], alternatives: &[&mut Vec<Word>], findings: &mut Findings) {
    let mut after = alternatives.iter().flat_map(|it| it.iter()).peekable();
    let (mut seen, mut splits) = (BTreeSet::new(), Vec::new());
    for &word in before {
        let mut symbols = Vec::from_iter(after.next().map(|it| it.written.text));
        while let Some(next) =
            after.next_if(|it| word.start < it.written.start && it.written.start < word.end())
        {
            symbols.push(next.written.text);
        }
        if symbols.len() > 1 && seen.insert(word.text) {
            splits.push((word, symbols));
        }
    }
    // Splits between letters are the less certain, so they are shown first.
    splits.sort_by_key(|(word, _)| run(word.text) < word.text.len());
    if let Some((first, _)) = splits.first() {
        let examples = splits.iter().take(MOST_EXAMPLES);
        let examples =
            examples.map(|(word, symbols)| (excerpt(word.text), excerpt(&symbols.join(" "))));
        let others = splits.len().saturating_sub(MOST_EXAMPLES);
        findings.guess(GuessKind::Split(examples.collect(), others), first.place());
    }
}

fn is_spaced_name(word: &str) -> bool {
    word.contains(' ') && bracketed(word) == Some(word)
}

/// Takes a word and whether its alternative has spaces, and gives the lengths of the word's pieces.
/// An empty list leaves the word whole.
type Cut<'a> = fn(&Splitter<'a>, &str, bool) -> Vec<usize>;

impl<'a> Splitter<'a> {
    /// Tells whether any word was cut.
    fn pass(&mut self, alternatives: &mut [&mut Vec<Word>], spaced: &[bool], cut: Cut<'a>) -> bool {
        let mut has_cut = false;
        for (words, &spaced) in alternatives.iter_mut().zip(spaced) {
            for word in std::mem::take(*words) {
                let mut rest: Text = word.written;
                if word.is_quoted
                    || self.is_nonterminal(rest.text)
                    || self.settings.is_token(rest.text)
                    || is_spaced_name(rest.text)
                {
                    words.push(word);
                    continue;
                }
                for length in cut(self, rest.text, spaced) {
                    if length < rest.text.len() {
                        let (piece, after) = rest.split_at(length);
                        words.push(Word::bare(piece));
                        (rest, has_cut) = (after, true);
                    }
                }
                words.push(Word::bare(rest));
            }
        }
        let words = alternatives.iter().flat_map(|words| words.iter());
        let singles = words.filter_map(|word| word.written.text.parse::<char>().ok());
        self.singles.extend(singles);
        has_cut
    }

    fn is_nonterminal(&self, text: &str) -> bool {
        self.nonterminals.contains(&text.replace(PRIMES, "'"))
    }

    /// The length of the longest nonterminal that `text` starts with.
    fn nonterminal(&self, text: &str) -> Option<usize> {
        let ends = (1..=text.len().min(self.longest)).filter(|&end| text.is_char_boundary(end));
        ends.rev()
            .find(|&end| self.is_nonterminal(&text[..end]) && !text[end..].starts_with(PRIMES))
    }

    fn part_punctuation(&self, word: &str, _: bool) -> Vec<usize> {
        let guesses = self.symbols == Symbols::Guess;
        if guesses && !word.contains(|c| is_letter(c) || "()[]{},;".contains(c)) {
            return Vec::new();
        }
        pieces(word, |rest| {
            let run = run(rest);
            let name = self.nonterminal(rest).filter(|&name| name >= run);
            if let Some(name) = name.filter(|&name| run == 0 || self::run(&rest[name..]) == 0) {
                name
            } else if run > 0 {
                self.hyphenated(rest, run)
            } else if let Some(name) =
                bracketed(rest).filter(|it| self.has_brackets || it.contains(' '))
            {
                name.len()
            } else {
                let mut operators = OPERATORS.into_iter().filter(|_| guesses);
                let operator = operators.find(|operator| rest.starts_with(operator));
                operator.map_or(first_character_length(rest), str::len)
            }
        })
    }

    /// Takes `string-literal` as one run, but not `id-id`.
    fn hyphenated(&self, text: &str, mut end: usize) -> usize {
        let is_part = |part: &str| {
            looks_like_word(part) && !ALWAYS_WHOLE.contains(&part) && !self.is_nonterminal(part)
        };
        if self.symbols == Symbols::Guess && is_part(&text[..end]) {
            while let Some(next) = text[end..].strip_prefix('-')
                && is_part(&next[..run(next)])
            {
                end += 1 + run(next);
            }
        }
        end
    }

    fn cut_at_nonterminals(&self, word: &str, spaced: bool) -> Vec<usize> {
        if run(word) < word.len() || ALWAYS_WHOLE.contains(&word) {
            return Vec::new();
        }
        // The stretches between nonterminals, each still whole.
        let lengths = pieces(word, |rest| {
            let mut at = 0;
            while at < rest.len() {
                let whole = always_whole(&rest[at..]);
                match self.nonterminal(&rest[at..]).filter(|&name| name >= whole) {
                    Some(name) if at == 0 => return name,
                    Some(_) => break,
                    None => at += whole.max(first_character_length(&rest[at..])),
                }
            }
            at
        });
        let mut rest = word;
        let (names, stretches): (Vec<_>, Vec<_>) = (lengths.iter())
            .map(|&length| {
                let piece;
                (piece, rest) = rest.split_at(length);
                piece
            })
            .partition(|piece| self.is_nonterminal(piece));
        if self.symbols == Symbols::Letters || self.runs_together(word, &names, &stretches, spaced)
        {
            lengths
        } else {
            Vec::new()
        }
    }

    /// Whether the nonterminals inside a word are meant as such, unlike the `E` of `THEN`.
    fn runs_together(&self, word: &str, names: &[&str], stretches: &[&str], spaced: bool) -> bool {
        let is_one_letter = |name: &&str| name.chars().filter(|c| c.is_alphabetic()).count() == 1;
        let Some(name) = names.iter().copied().find(is_one_letter) else {
            return false;
        };
        let is_keyword = KEYWORDS.contains(&&*word.to_lowercase()) && (spaced || word.len() > 2);
        let is_known = |stretch: &&str| ALWAYS_WHOLE.contains(stretch) || self.are_singles(stretch);
        if name.starts_with(char::is_lowercase) {
            let is_terse = !self.has_spaces && stretches.iter().all(|it| it.chars().count() <= 2);
            let is_word = self.has_spaces && (spaced || word.len() > 3) && looks_like_word(word);
            return !is_keyword && !is_word && (is_terse || stretches.iter().all(is_known));
        }
        let is_in_capitals =
            |stretch: &&str| stretch.contains(|c: char| c.is_uppercase() || c == '_');
        let is_capitalised = names.len() == 1
            && word.starts_with(name)
            && (is_keyword
                || stretches
                    .iter()
                    .all(|it| it.len() > 2 && looks_like_word(it)));
        stretches.iter().all(is_known) || !is_capitalised && !stretches.iter().any(is_in_capitals)
    }

    fn are_singles(&self, text: &str) -> bool {
        text.chars().all(|letter| self.singles.contains(&letter))
    }

    fn cut_into_letters(&self, word: &str, spaced: bool) -> Vec<usize> {
        let is_cut = match self.symbols {
            _ if run(word) < word.len() => false,
            Symbols::Letters => true,
            _ if word.contains('_') || word.contains(char::is_uppercase) && self.has_spaces => {
                false
            }
            _ if KEYWORDS.contains(&word) || word.len() > 3 && looks_like_word(word) => false,
            // Books name strings of symbols by the first Greek letters, which spell no word.
            _ if word.chars().all(|it| matches!(it, 'α'..='δ')) => true,
            _ if self.are_singles(word) => self.cut_a_run || self.parted_punctuation && !spaced,
            _ => self.cut_a_run && !looks_like_word(word),
        };
        if !is_cut {
            return Vec::new();
        }
        pieces(word, |rest| {
            let symbol = always_whole(rest).max(first_character_length(rest));
            rest.len() - rest[symbol..].trim_start_matches(is_mark).len()
        })
    }
}

/// The lengths into which `first_piece` cuts a word.
fn pieces(mut rest: &str, first_piece: impl Fn(&str) -> usize) -> Vec<usize> {
    let mut lengths = Vec::new();
    while !rest.is_empty() {
        let length = first_piece(rest);
        lengths.push(length);
        rest = &rest[length..];
    }
    lengths
}

fn always_whole(text: &str) -> usize {
    let word = ALWAYS_WHOLE.into_iter().find(|word| text.starts_with(word));
    word.map_or(0, str::len)
}

/// A prime, subscript or accent, which belongs to the letter before it.
fn is_mark(character: char) -> bool {
    PRIMES.contains(&character) || matches!(character, '₀'..='₉' | '\u{300}'..='\u{36f}')
}

/// The length of the letters, digits and their marks that `text` starts with.
fn run(text: &str) -> usize {
    if !text.starts_with(is_letter) {
        return 0;
    }
    text.len()
        - text
            .trim_start_matches(|c| is_letter(c) || is_mark(c))
            .len()
}

/// Whether letters spell something, as `int` does. Those that textbooks run together come from
/// the ends of the alphabet (`ccd`, `xyz`), or follow it (`ijk`).
pub fn looks_like_word(text: &str) -> bool {
    let text = text.to_lowercase();
    let is_sequence = text
        .as_bytes()
        .windows(2)
        .all(|it| it[0].abs_diff(it[1]) <= 1);
    KEYWORDS.contains(&&*text)
        || text.chars().count() > 2
            && text.chars().all(char::is_alphabetic)
            && text.contains(|c: char| "aeiouy".contains(c) || !c.is_ascii())
            && text.contains(|c| !matches!(c, 'a'..='f' | 'w'..='z' | 'α'..='ε'))
            && !is_sequence
}
