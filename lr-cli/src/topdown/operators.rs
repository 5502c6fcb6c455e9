//! The tables of a Pratt parser, and whether a grammar has any.
//!
//! An alternative that begins with its own rule is an *operator*, picked by the token after that
//! left operand (Pratt's led). Any other is an *operand*, picked by its first token (his nud).

use std::collections::BTreeMap;

use lr_core::automaton::{Resolution, resolution};
use lr_core::grammar::{Grammar, Symbol};
use lr_core::ids::{NonterminalId, ProductionId, TerminalId};

use crate::analysis::left_corners::LeftRecursion;
use crate::analysis::ll_table::LlConflict;
use crate::analysis::{Analysis, nonterminals_in};

type Choices = BTreeMap<TerminalId, ProductionId>;

pub struct Operators {
    operands: Vec<Choices>,
    operators: Vec<Choices>,
}

/// Why a grammar has no Pratt parser.
#[derive(Clone, Debug)]
pub enum NotPratt {
    /// An empty alternative, which an operator grammar may not have.
    Empty(ProductionId),
    /// Two nonterminals side by side, which an operator grammar may not have.
    Adjacent(ProductionId),
    /// Left recursion that no operator stands for.
    LeftRecursion(LeftRecursion),
    Conflict(LlConflict),
    /// The declarations do not say whether a production or the operator after it binds tighter.
    NoPrecedence(ProductionId, TerminalId),
    /// The token can end an operand of the first production, or go on with it by the second.
    FollowsAndContinues(TerminalId, ProductionId, ProductionId),
}

/// Whether a production or the operator after it takes the operand between them, as yacc decides.
pub fn winner(grammar: &Grammar, id: ProductionId, operator: TerminalId) -> Option<Resolution> {
    let yields = grammar.production(id).yields_to_shift;
    resolution(grammar, operator, id).or(yields.then_some(Resolution::Shift))
}

impl Operators {
    pub fn new(analysis: &Analysis) -> Result<Self, NotPratt> {
        let is_nonterminal = |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(_));
        for id in analysis.productions() {
            let rhs = analysis.rhs(id);
            if rhs.is_empty() {
                return Err(NotPratt::Empty(id));
            }
            if rhs.windows(2).any(|pair| pair.iter().all(is_nonterminal)) {
                return Err(NotPratt::Adjacent(id));
            }
        }
        let operator_of = |id| match *analysis.rhs(id) {
            [Symbol::Nonterminal(first), Symbol::Terminal(operator), ..] => {
                (first == analysis.lhs(id)).then_some(operator)
            }
            _ => None,
        };
        if let Some(recursion) = LeftRecursion::among(analysis, |id| operator_of(id).is_none()) {
            return Err(NotPratt::LeftRecursion(recursion));
        }

        let rows = vec![Choices::new(); analysis.grammar.nonterminals.len()];
        let mut this = Self {
            operands: rows.clone(),
            operators: rows,
        };
        for id in analysis.productions() {
            let row = analysis.lhs(id).index();
            match operator_of(id) {
                Some(operator) => enter(&mut this.operators[row], operator, id)?,
                None => {
                    for first in analysis.sets.first_of(analysis.rhs(id)).iter() {
                        enter(&mut this.operands[row], first, id)?;
                    }
                }
            }
        }
        for id in analysis.productions() {
            this.check_operands(analysis, id)?;
        }
        Ok(this)
    }

    /// Checks that the parser can tell where each nonterminal of the production ends.
    fn check_operands(&self, analysis: &Analysis, id: ProductionId) -> Result<(), NotPratt> {
        let (lhs, rhs) = (analysis.lhs(id), analysis.rhs(id));
        for (index, operand) in nonterminals_in(rhs).filter(|&it| it != (0, lhs)) {
            for (&operator, &inner) in &self.operators[operand.index()] {
                let follows = match rhs.get(index + 1) {
                    Some(&next) => next == Symbol::Terminal(operator),
                    None if operand == lhs => {
                        winner(analysis.grammar, id, operator)
                            .ok_or(NotPratt::NoPrecedence(id, operator))?;
                        false
                    }
                    None => analysis.sets.follow(lhs).contains(operator),
                };
                if follows {
                    return Err(NotPratt::FollowsAndContinues(operator, id, inner));
                }
            }
        }
        Ok(())
    }

    pub fn operand(&self, rule: NonterminalId, next: TerminalId) -> Option<ProductionId> {
        self.operands[rule.index()].get(&next).copied()
    }

    pub fn operator(&self, rule: NonterminalId, next: TerminalId) -> Option<ProductionId> {
        self.operators[rule.index()].get(&next).copied()
    }
}

fn enter(choices: &mut Choices, terminal: TerminalId, id: ProductionId) -> Result<(), NotPratt> {
    choices.insert(terminal, id).map_or(Ok(()), |earlier| {
        Err(NotPratt::Conflict(LlConflict {
            lookahead: vec![terminal],
            productions: vec![earlier, id],
        }))
    })
}
