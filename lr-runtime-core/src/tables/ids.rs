//! One type for each kind of index into the tables. Terminals, nonterminals and productions have
//! the numbers that lr-core gave them.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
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
    /// A kind of token.
    Terminal;
    /// A rule, or one that lowering made up.
    Nonterminal;
    /// One way to make a nonterminal.
    Production;
    /// A state of the packed automaton. State `i` starts entry point `i`.
    State;
}

impl Terminal {
    /// The end of input.
    pub const END: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
}
