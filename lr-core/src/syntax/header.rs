//! `VIS parser Name<generics>(params) where …;`

use proc_macro2::TokenStream;

use super::attributes::Attribute;
use super::fault::FaultKind;
use super::reader::{Read, Reader, Stop};
use super::tokens::PARENTHESIS;
use crate::ast::{Header, Param};

impl Reader<'_, '_> {
    pub(super) fn header(
        &mut self,
        attributes: &[Attribute],
        visibility: Option<TokenStream>,
        is_first: bool,
    ) -> Read<()> {
        let start = self.at;
        self.at += 1;
        let mut header = Header {
            attributes: TokenStream::new(),
            visibility: visibility.unwrap_or_default(),
            name: self.identifier("a name for the parser")?,
            generics: TokenStream::new(),
            where_clause: TokenStream::new(),
            params: Vec::new(),
            place: self.place_from(start),
        };
        self.once("parser", header.place);
        for attribute in attributes {
            self.pass_on(attribute, &mut header.attributes);
        }
        let rest = self.signature(&mut header);
        // Even a faulty header is kept, so that the parser's name exists and its uses raise no
        // errors.
        if self.reading.file.header.is_none() {
            if !is_first {
                self.reading.report(FaultKind::HeaderNotFirst, header.place);
            }
            self.reading.file.header = Some(header);
        }
        rest
    }

    fn signature(&mut self, header: &mut Header) -> Read<()> {
        let tokens = self.tokens;
        if self.is('<') {
            let end = tokens.after_angles(self.at);
            header.generics = self
                .checked::<syn::Generics>(end, "a list of generics")?
                .tokens;
        }
        if self.kind() == PARENTHESIS {
            self.inside(|reader| reader.params(&mut header.params))?;
        }
        if tokens.is_word(self.at, "where") {
            let end = tokens.type_run(self.at, |at| tokens.is_word(at, "pub"));
            header.where_clause = self
                .checked::<syn::WhereClause>(end, "a `where` clause")?
                .tokens;
        }
        self.semicolon("the header")
    }

    fn params(&mut self, params: &mut Vec<Param>) -> Read<()> {
        let tokens = self.tokens;
        while !self.at_end() {
            let name = self.identifier("a parameter, as in `name: Type`")?;
            if !self.eat(':') {
                return Err(self.expected("`:` and the type of the parameter"));
            }
            let (start, end) = (self.at, tokens.type_run(self.at, |at| tokens.is(at, ',')));
            let ty = self.ty(end)?;
            if (start..end).any(|at| tokens.is_word(at, "impl")) {
                self.reading.report(FaultKind::AnonymousParamType, ty.place);
                return Err(Stop);
            }
            params.push(Param { name, ty });
            if !self.at_end() && !self.eat(',') {
                return Err(self.expected("`,` or `)`"));
            }
        }
        Ok(())
    }
}
