//! The order that operators have in most languages, and in mathematics.

use crate::grammar::Associativity::{self, Left, Nonassoc, Right, Undeclared};
use crate::grammar::{Grammar, Terminal};
use crate::ids::TerminalId;

/// What kind of operator a token or an alternative is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Between operands, with one of these texts or names.
    Infix(&'static str),
    OtherInfix,
    /// A construct that ends in an operand, as `if a then b` does.
    Keyword,
    /// A word before an operand, as `not` is.
    PrefixWord,
    Prefix,
    /// Two operands side by side.
    Adjacent,
    Postfix,
}

const COMPARISON: Role = Role::Infix(
    "== != ~= <> < <= > >= === !== ≠ ≤ ≥ ⩽ ⩾ ≡ ≈ ∈ ∉ ⊂ ⊆ ⊃ ⊇ eq ne neq lt le leq gt ge geq",
);
const XOR: Role = Role::Infix("xor ⊕ ⊻");
pub(super) const CAST: Role = Role::Infix("as");
pub(super) const MEMBER: Role = Role::Infix(". dot");

/// Loosest first.
pub(super) const CUSTOMARY_ORDER: [(Role, Associativity); 25] = [
    (Role::Infix("; , semicolon comma"), Left),
    (Role::Keyword, Undeclared),
    (
        Role::Infix("= := <- ← ≔ += -= *= /= %= &= |= ^= <<= >>= assign"),
        Right,
    ),
    (Role::Infix("? if"), Right),
    (Role::Infix("<-> <=> ↔ ⇔ iff"), Left),
    (Role::Infix("-> => → ⇒ implies"), Right),
    (Role::Infix("|| or ∨"), Left),
    (Role::Infix("&& and ∧"), Left),
    (Role::PrefixWord, Undeclared),
    (COMPARISON, Nonassoc),
    (Role::Infix("| ∪"), Left),
    (XOR, Left),
    (Role::Infix("& ∩"), Left),
    (Role::Infix("<< >> >>> shl shr"), Left),
    (Role::OtherInfix, Left),
    (Role::Infix(":: ++"), Right),
    (Role::Infix("+ - − – ± ∓ plus minus add sub"), Left),
    (
        Role::Infix("* / % // × ÷ · ⋅ ∗ ∙ ∕ ⊗ div mod times star mul mult slash divide"),
        Left,
    ),
    (Role::Infix("∘"), Right),
    (CAST, Left),
    (Role::Prefix, Undeclared),
    (Role::Infix("^ ** ↑ pow power"), Right),
    (Role::Adjacent, Left),
    (MEMBER, Left),
    (Role::Postfix, Undeclared),
];

impl Role {
    /// Its index in [`CUSTOMARY_ORDER`].
    pub fn rank(self) -> usize {
        CUSTOMARY_ORDER.iter().take_while(|it| it.0 != self).count()
    }
}

/// Reads signs that mean different things in different languages by the company that they keep.
pub(super) struct Custom<'a> {
    grammar: &'a Grammar,
    /// `^` stands beside `|`, `&` or another sign for powers.
    caret_is_xor: bool,
    /// `=` stands beside comparisons, and there is no `==`.
    equals_compares: bool,
}

impl<'a> Custom<'a> {
    /// `operators` are the tokens that follow an operand, or that have a level.
    pub fn new(grammar: &'a Grammar, operators: &[TerminalId]) -> Self {
        let texts: Vec<_> = operators
            .iter()
            .map(|&id| text(grammar.terminal(id)))
            .collect();
        let has = |signs: &[&str]| texts.iter().any(|text| signs.contains(&&**text));
        Self {
            grammar,
            caret_is_xor: has(&["|", "&", "**"]),
            equals_compares: !has(&["=="]) && has(&["<>", "≠", "≤", "≥", "!=", "<", "<="]),
        }
    }

    pub fn infix(&self, id: TerminalId) -> Role {
        let terminal = self.grammar.terminal(id);
        match &*text(terminal) {
            "^" if self.caret_is_xor => XOR,
            "=" if self.equals_compares => COMPARISON,
            text => (listed(text).or_else(|| listed(&terminal.name.to_lowercase())))
                .unwrap_or(Role::OtherInfix),
        }
    }
}

fn text(terminal: &Terminal) -> String {
    let text = terminal.literal.as_deref();
    text.unwrap_or(terminal.expected_as()).to_lowercase()
}

fn listed(text: &str) -> Option<Role> {
    let mut roles = CUSTOMARY_ORDER.iter().map(|it| it.0);
    roles.find(|role| matches!(role, Role::Infix(all) if all.split(' ').any(|it| it == text)))
}
