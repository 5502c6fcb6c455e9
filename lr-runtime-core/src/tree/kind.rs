//! Kinds of nodes as values that the compiler checks.

use crate::lexer::LexerTables;
use crate::tables::{Language, Production, Symbols, Terminal};

/// The kind of a node, from [`Node::kind_id`](crate::Node::kind_id). [`kind!`](crate::kind) names
/// one. Unlike the string of [`Node::kind`](crate::Node::kind), it tells a rule from a keyword of
/// the same name. Kinds of different grammars should not be compared.
///
/// ```
/// use lr_runtime::{Kind, kind};
///
/// lr_runtime::grammar! {
///     parser Loops;
///     pub repeat = "repeat";
/// }
///
/// const KEYWORD: Kind = kind!(Loops, "repeat");
///
/// let tree = Loops::repeat().tree("repeat");
/// let (rule, keyword) = (tree.root(), tree.node_at(0).unwrap());
/// assert_eq!(rule.kind(), keyword.kind());
/// assert_eq!(keyword.kind_id(), KEYWORD);
/// assert_ne!(rule.kind_id(), KEYWORD);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(
    /// The number of its name among the symbols' names, which those of trivia follow.
    u32,
);

impl Kind {
    /// What recovery set aside, or text that is no token.
    // It has the number of the end of input, which is never a node.
    pub const ERROR: Self = Self(0);

    #[inline(always)]
    pub(super) fn of_token(terminal: Terminal) -> Self {
        Self(terminal.index() as u32)
    }

    #[inline(always)]
    pub(super) fn of_production(language: &Language, production: Production) -> Self {
        Self(language.symbols.nodes.kind(production) as u32)
    }

    pub(super) fn of_start_rule(language: &Language, entry: usize) -> Self {
        let rule = language.symbols.start_symbol(entry);
        Self((language.tables.invalid().index() + rule.index()) as u32)
    }

    #[inline(always)]
    pub(super) fn of_trivia(language: &Language, name: u32) -> Self {
        Self(language.symbols.nodes.kind_count as u32 + name)
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A parser's name, through which `kind!` finds its grammar.
#[diagnostic::on_unimplemented(message = "`{Self}` is not the name of a `grammar!`'s parser")]
pub trait HasKinds {
    /// `None` if the grammar has errors, so that its kinds raise no more.
    const SYMBOLS: Option<&'static Symbols>;
    /// It has the names of trivia.
    const LEXER: Option<&'static LexerTables> = None;
}

/// Turns a number that a `const` block has worked out into a path, which a pattern may be.
pub struct KindAt<const NUMBER: u32>;

impl<const NUMBER: u32> KindAt<NUMBER> {
    pub const KIND: Kind = Kind(NUMBER);
}

/// The number of the kind with this name, or else with this literal or regex.
///
/// # Panics
/// With `message`, if there is no such kind. That is a compile error.
#[track_caller]
pub const fn kind_number<P: HasKinds>(mut text: &str, is_name: bool, message: &str) -> u32 {
    let Some(symbols) = P::SYMBOLS else { return 0 };
    if is_name && matches!(text.as_bytes(), [b'r', b'#', ..]) {
        text = text.split_at(2).1;
    }
    if is_name
        && let Some(lexer) = P::LEXER
        && let Some(name) = lexer.trivia.find(text)
    {
        return (symbols.nodes.kind_count + name) as u32;
    }
    match symbols.find_kind(text, is_name) {
        Some(number) => number as u32,
        None if is_name && matches!(text.as_bytes(), b"error") => Kind::ERROR.0,
        None => panic!("{}", message),
    }
}

/// A [`Kind`](crate::Kind) of a parser's nodes, as a pattern or a constant. A typo does not compile.
///
/// Spell the kind as the grammar does: a rule, a `#[kind]`, a token or trivia by its name, a token
/// by its literal or regex, or `error`. A name that is no identifier goes in brackets: `["if-else"]`.
/// In a pattern, `|` joins several.
///
/// ```
/// use lr_runtime::{grammar, kind};
///
/// grammar! {
///     parser Lambda;
///     %skip " ";
///     %token NAME = r"[a-z]+";
///     pub function = "function" NAME "." NAME;
/// }
///
/// let tree = Lambda::function().tree("function x.x");
/// let colors = tree.root().descendants().map(|node| match node.kind_id() {
///     kind!(Lambda, function) => "none",
///     kind!(Lambda, "function" | ".") => "blue",
///     _ => "black",
/// });
/// assert!(colors.eq(["none", "blue", "black", "blue", "black"]));
/// ```
///
/// ```compile_fail,E0080
/// # lr_runtime::grammar! { parser Lambda; pub function = "function"; }
/// let typo = lr_runtime::kind!(Lambda, fuction);
/// ```
#[macro_export]
macro_rules! kind {
    (@number $parser:ty, $kind:tt, $text:expr, $is_name:literal) => {
        $crate::__private::kind_number::<$parser>(
            $text,
            $is_name,
            ::core::concat!("`", ::core::stringify!($parser), "` has no nodes of the kind `", ::core::stringify!($kind), "`"),
        )
    };
    (@number $parser:ty, $name:ident) => {
        $crate::kind!(@number $parser, $name, ::core::stringify!($name), true)
    };
    (@number $parser:ty, [$name:literal]) => { $crate::kind!(@number $parser, $name, $name, true) };
    (@number $parser:ty, $text:literal) => { $crate::kind!(@number $parser, $text, $text, false) };
    ($parser:ty, $($kind:tt)|+ $(,)?) => {
        $($crate::__private::KindAt::<{ $crate::kind!(@number $parser, $kind) }>::KIND)|+
    };
}
