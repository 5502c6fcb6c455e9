//! Doc comments and `#[…]`.

use std::ops::Range;

use proc_macro2::TokenStream;

use super::fault::FaultKind;
use super::reader::Reader;
use super::tokens::{BRACKET, Kind, PARENTHESIS};
use crate::ast::{Alternative, Atom, Name, Rule};

pub(crate) const ATTRIBUTES: [&str; 10] = [
    "inline", "name", "kind", "doc", "cfg", "allow", "expect", "warn", "deny", "forbid",
];

/// The tokens of one attribute or doc comment.
pub(super) type Attribute = Range<usize>;

impl<'r> Reader<'r, '_> {
    pub(super) fn attributes(&mut self) -> Vec<Attribute> {
        let tokens = self.tokens;
        let mut attributes = Vec::new();
        loop {
            let start = self.at;
            if tokens.starts_attribute(start) {
                self.eat('#');
                self.bump();
                attributes.push(start..self.at);
            } else if self.is('#')
                && tokens.is(start + 1, '!')
                && tokens.kind(start + 2) == BRACKET
                && tokens.is_word(start + 3, "doc")
            {
                // `//!`, which has nothing here to describe.
                self.at = tokens.after(start + 2);
            } else {
                return attributes;
            }
        }
    }

    /// Takes every `#[cfg(…)]` out of `attributes`, and tells whether all of them hold.
    pub(super) fn is_enabled(&mut self, attributes: &mut Vec<Attribute>) -> bool {
        let mut is_enabled = true;
        attributes.retain(|attribute| {
            let is_cfg = self.attribute_name(attribute.start) == "cfg";
            if is_cfg {
                is_enabled &= self.cfg_holds(attribute);
            }
            !is_cfg
        });
        is_enabled
    }

    fn cfg_holds(&mut self, attribute: &Attribute) -> bool {
        let (tokens, open) = (self.tokens, attribute.start + 3);
        let is_list = tokens.kind(open) == PARENTHESIS && tokens.after(open) + 1 == attribute.end;
        let predicate = is_list.then(|| tokens.stream(open + 1..attribute.end - 2));
        let predicate = predicate.flatten().filter(|it| !it.is_empty());
        let holds = predicate.and_then(|it| self.reading.loader.cfg_holds(&it));
        holds.unwrap_or_else(|| {
            self.malformed("#[cfg(feature = \"name\")]", attribute);
            true
        })
    }

    /// Appends an attribute's tokens to `to`, for the generated code.
    pub(super) fn pass_on(&mut self, attribute: &Attribute, to: &mut TokenStream) {
        let resume = std::mem::replace(&mut self.at, attribute.start);
        if let Ok(code) = self.code(attribute.end, "an attribute") {
            to.extend(code.tokens);
        }
        self.at = resume;
    }

    pub(super) fn apply_to_rule(&mut self, attributes: &[Attribute], rule: &mut Rule) {
        for attribute in attributes {
            let place = self.tokens.place_of(attribute.clone());
            let arguments = attribute.start + 3;
            match self.attribute_name(attribute.start) {
                "doc" => self.pass_on(attribute, &mut rule.docs),
                "inline" if self.tokens.is_end(arguments) => rule.inline = Some(place),
                "inline" => self.malformed("#[inline]", attribute),
                "name" => {
                    let name = self.string_in(attribute, "#[name = \"expression\"]");
                    rule.display_name = name.map(|name| name.text);
                }
                _ => {
                    if self.is_lint(attribute) {
                        rule.allow_unused |= self.allows_unused(attribute);
                        self.pass_on(attribute, &mut rule.lints);
                    }
                }
            }
        }
    }

    /// [`Self::is_enabled`] has already taken any `#[cfg]`.
    pub(super) fn apply_to_alternative(
        &mut self,
        attributes: &[Attribute],
        alternative: &mut Alternative,
    ) {
        for attribute in attributes {
            let kind = match self.attribute_name(attribute.start) {
                "doc" => continue,
                "kind" => {
                    let kind = self.string_in(attribute, "#[kind = \"call\"]");
                    match std::mem::replace(&mut alternative.kind, kind) {
                        Some(Name { place: first, .. }) => FaultKind::Repeated {
                            what: "#[kind]".to_owned(),
                            first,
                        },
                        None => continue,
                    }
                }
                name if ATTRIBUTES.contains(&name) => FaultKind::NotOnAlternative(name.to_owned()),
                name => FaultKind::UnknownAttribute(name.to_owned()),
            };
            self.reading
                .report(kind, self.tokens.place_of(attribute.clone()));
        }
    }

    /// Checks the attributes of a directive or token, and tells whether they allow it to be unused.
    pub(super) fn apply_to_declaration(&mut self, attributes: &[Attribute]) -> bool {
        let (mut allow_unused, mut docs) = (false, TokenStream::new());
        for attribute in attributes {
            match self.attribute_name(attribute.start) {
                "doc" => self.pass_on(attribute, &mut docs),
                name @ ("inline" | "name") => {
                    let place = self.tokens.place_of(attribute.clone());
                    let kind = FaultKind::MisplacedAttribute(name.to_owned());
                    self.reading.report(kind, place);
                }
                _ => allow_unused |= self.is_lint(attribute) && self.allows_unused(attribute),
            }
        }
        let place = self.place();
        self.reading.file.declaration_docs.push((place, docs));
        allow_unused
    }

    fn attribute_name(&self, start: usize) -> &'r str {
        match self.tokens.kind(start) {
            Kind::Doc => "doc",
            _ if self.tokens.is_end(start + 2) => "",
            _ => self.tokens.text(start + 2),
        }
    }

    /// Whether the attribute sets a lint level, as `#[allow(…)]` does. Any other is reported.
    fn is_lint(&mut self, attribute: &Attribute) -> bool {
        let name = self.attribute_name(attribute.start);
        if name == "kind" {
            let place = self.tokens.place_of(attribute.clone());
            self.stop(FaultKind::MisplacedAttribute(name.to_owned()), place);
            return false;
        }
        if !ATTRIBUTES.contains(&name) {
            let place = self.tokens.place(attribute.start + 2);
            self.stop(FaultKind::UnknownAttribute(name.to_owned()), place);
            return false;
        }
        let has_list = self.tokens.kind(attribute.start + 3) == PARENTHESIS;
        if !has_list {
            self.malformed("#[allow(unused)]", attribute);
        }
        has_list
    }

    fn allows_unused(&self, attribute: &Attribute) -> bool {
        let names_it = |at| matches!(self.tokens.text(at), "unused" | "dead_code" | "warnings");
        matches!(self.attribute_name(attribute.start), "allow" | "expect")
            && attribute.clone().any(names_it)
    }

    /// The string of an attribute that has the form of `example`.
    fn string_in(&mut self, attribute: &Attribute, example: &'static str) -> Option<Name> {
        let (tokens, value) = (self.tokens, attribute.start + 4);
        if !(tokens.is(value - 1, '=') && value + 2 == attribute.end) {
            self.malformed(example, attribute);
            return None;
        }
        let resume = std::mem::replace(&mut self.at, value);
        let name = self.quoted("a string");
        self.at = resume;
        name.ok()
            .map(|Atom { text, place, .. }| Name { text, place })
    }

    fn malformed(&mut self, example: &'static str, attribute: &Attribute) {
        let place = self.tokens.place_of(attribute.clone());
        self.stop(FaultKind::MalformedAttribute(example), place);
    }
}
