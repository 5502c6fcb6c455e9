//! What must be known of a regex before its classes are worked out.

use std::convert::Infallible;

use regex_syntax::ast::{self, Assertion, Ast, ClassSetItem, Flag, Flags, Visitor};

/// Rough costs, in steps, of copying a Unicode class, and of folding its case, which takes a step
/// for each character.
const COPY_CLASS: usize = 2_000;
const FOLD_CLASS: usize = 100_000;
const FOLD_NEGATED_CLASS: usize = char::MAX as usize;

#[derive(Debug, Default)]
pub(super) struct Survey {
    /// Anchors and word boundaries.
    pub assertions: Vec<Assertion>,
    /// About how long regex-syntax will take to translate it.
    pub steps: usize,
    may_fold: bool,
}

impl Survey {
    pub(super) fn of(ast: &Ast) -> Self {
        let Ok(survey) = ast::visit(ast, Self::default());
        survey
    }

    fn flags(&mut self, flags: Option<&Flags>) {
        let is_caseless = flags.and_then(|flags| flags.flag_state(Flag::CaseInsensitive));
        self.may_fold |= is_caseless == Some(true);
    }

    fn spend(&mut self, steps: usize, steps_to_fold: usize) {
        let steps = steps + if self.may_fold { steps_to_fold } else { 0 };
        self.steps = self.steps.saturating_add(steps);
    }
}

impl Visitor for Survey {
    type Output = Self;
    type Err = Infallible;

    fn finish(self) -> Result<Self, Infallible> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        match ast {
            Ast::Assertion(assertion) => self.assertions.push((**assertion).clone()),
            Ast::Flags(set) => self.flags(Some(&set.flags)),
            Ast::Group(group) => self.flags(group.flags()),
            Ast::ClassPerl(_) => self.spend(COPY_CLASS, 0),
            Ast::ClassUnicode(_) => self.spend(COPY_CLASS, FOLD_CLASS),
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        match item {
            ClassSetItem::Range(range) => {
                self.spend(0, (range.start.c..=range.end.c).size_hint().0)
            }
            ClassSetItem::Perl(class) if class.negated => {
                self.spend(COPY_CLASS, FOLD_NEGATED_CLASS)
            }
            ClassSetItem::Perl(_) | ClassSetItem::Unicode(_) => self.spend(COPY_CLASS, FOLD_CLASS),
            _ => {}
        }
        Ok(())
    }
}
