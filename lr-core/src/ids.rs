//! One type for each kind of index. Ids are dense and start at 0.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The limits on a grammar's size keep every index far below `u32::MAX`.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A terminal of one grammar.
    TerminalId;
    /// A nonterminal of one grammar.
    NonterminalId;
    /// A production of one grammar.
    ProductionId;
    /// An alternative as the user wrote it.
    AlternativeId;
    /// A state of one automaton.
    StateId;
    /// A mode of the built-in lexer.
    ModeId;
    /// A Rust callback of the built-in lexer, in the order written.
    CallbackId;
    /// The guard of a token, in the order written.
    GuardId;
    /// A name that `%skip`s have.
    TriviaId;
    /// A file, or the macro's input.
    SourceId;
    /// A stack of values in generated code: there is one for each type.
    StackId;
    /// An action, for one choice of the types that its rule's parameters stand for.
    ActionId;
    /// A type of value.
    TypeId;
    /// A term with its names resolved.
    TermId;
    /// A rule with an argument for each of its parameters.
    InstanceId;
}

impl TerminalId {
    /// The end of input.
    pub const END: Self = Self(0);
}

impl ModeId {
    /// The outermost mode.
    pub const MAIN: Self = Self(0);
}
