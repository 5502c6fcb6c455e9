//! Writes out a `%hint`, as the stacks and the wrong tokens that it stands for.

use super::Expander;
use crate::grammar::{Hint, Symbol};
use crate::lower::Fault;
use crate::lower::expansion::Expansion;
use crate::lower::terms::ResolvedHint;

impl Expander<'_, '_> {
    pub(super) fn hint(&mut self, hint: &ResolvedHint) -> Result<(), Fault> {
        let place = hint.place;
        self.provenance.place = place;
        let mut tokens = Vec::new();
        match hint.token {
            None => tokens.push(None),
            Some(term) => {
                for expansion in self.term(term, false)? {
                    let [Symbol::Terminal(token)] = expansion.symbols[..] else {
                        return Err(Fault::HintWithoutToken { place });
                    };
                    tokens.push(Some(token));
                }
            }
        }
        // Term by term, because a long sequence would be cut into fragments that no rule uses.
        let mut stacks = vec![Expansion::default()];
        for &term in &hint.stack {
            let next = self.term(term, false)?;
            stacks = self.cross_product(stacks, next)?;
        }
        for stack in &stacks {
            for &token in &tokens {
                self.add_to_size(stack)?;
                self.out.wording.hints.push(Hint {
                    stack: stack.symbols.clone(),
                    token,
                    text: hint.text.clone(),
                    place,
                });
            }
        }
        Ok(())
    }
}
