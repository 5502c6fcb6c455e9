//! lrpar, with its default settings, on `lua.y`.

use std::collections::HashMap;

use cfgrammar::NewlineCache;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{LexParseError, Lexeme, ParseRepair, RTParserBuilder, RecoveryKind};
use lrtable::{Minimiser, StateTable};

use crate::lua;
use crate::outcome::{Edit, Outcome};

type Tokens<'a> = LRNonStreamingLexer<'a, 'a, DefaultLexerTypes<u32>>;

pub struct Lrpar {
    grammar: YaccGrammar<u32>,
    table: StateTable<u32>,
    ids: HashMap<String, u32>,
}

impl Lrpar {
    pub fn new() -> Self {
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar =
            YaccGrammar::new(kind, include_str!("../lua.y")).expect("lrpar reads the grammar");
        let (_, table) =
            lrtable::from_yacc(&grammar, Minimiser::Pager).expect("lrpar builds its table");
        let ids = grammar
            .tokens_map()
            .into_iter()
            .map(|(name, id)| (name.to_owned(), id.0))
            .collect();
        Self {
            grammar,
            table,
            ids,
        }
    }

    pub fn tokens<'a>(&self, text: &'a str) -> Tokens<'a> {
        let tokens = lua::tokens(text)
            .expect("slips are of whole tokens")
            .into_iter();
        let lexemes = tokens
            .map(|(name, span)| Ok(DefaultLexeme::new(self.ids[name], span.start, span.len())));
        Tokens::new(text, lexemes.collect(), NewlineCache::new())
    }

    /// lrpar stops at the first error that it cannot repair in half a second.
    pub fn parse(&self, tokens: &Tokens<'_>) -> Outcome {
        let parser =
            RTParserBuilder::new(&self.grammar, &self.table).recoverer(RecoveryKind::CPCTPlus);
        let (_, errors) = parser.parse_map(tokens, &|_| (), &|_, _| ());
        let repairs = errors.iter().map(|error| match error {
            LexParseError::ParseError(error) => {
                Some(self.edits(error.lexeme().span().start(), error.repairs().first()?))
            }
            LexParseError::LexError(_) => None,
        });
        Outcome(repairs.collect())
    }

    /// The edits of the repair that lrpar applies, for an error at the offset `at`.
    fn edits(&self, mut at: usize, repair: &[ParseRepair<DefaultLexeme<u32>, u32>]) -> Vec<Edit> {
        let mut edits = Vec::new();
        for step in repair {
            match step {
                ParseRepair::Insert(token) => {
                    let name = self.grammar.token_name(*token).unwrap_or_default();
                    edits.push(Edit::Insert(at, name.to_owned()));
                }
                ParseRepair::Delete(lexeme) => edits.push(Edit::Delete(lexeme.span().start())),
                ParseRepair::Shift(lexeme) => at = lexeme.span().end(),
            }
        }
        edits
    }
}
