//! Why a top-down method does not fit a grammar, and what would help.

use lr_core::grammar::Symbol;
use lr_core::ids::ProductionId;

use super::listed;
use super::names::Names;
use crate::analysis::left_corners::LeftRecursion;
use crate::analysis::ll_table::LlConflict;
use crate::analysis::llk::NotLl;
use crate::analysis::{Analysis, common_prefix};
use crate::failure::Failure;
use crate::topdown::operators::NotPratt;

/// How many forms of a left-recursive derivation are shown.
const LONGEST_DERIVATION: usize = 8;

/// Why a grammar is not in some class, in words.
pub struct Reason {
    pub headline: String,
    pub notes: Vec<String>,
    pub help: Option<String>,
}

impl Reason {
    pub fn new(headline: String) -> Self {
        Self {
            headline,
            notes: Vec::new(),
            help: None,
        }
    }

    pub fn note(mut self, note: String) -> Self {
        self.notes.push(note);
        self
    }

    fn help(self, help: &str) -> Self {
        let help = Some(help.to_owned());
        Self { help, ..self }
    }

    /// The error of a command that cannot use `method`, which is a noun: "recursive descent".
    pub fn refusal(self, method: &str) -> Failure {
        let failure = Failure::new(format!(
            "{method} does not fit this grammar: {}",
            self.headline
        ));
        let failure = self.notes.into_iter().fold(failure, Failure::note);
        self.help.into_iter().fold(failure, Failure::help)
    }
}

pub fn not_ll(analysis: &Analysis, names: &Names, cause: &NotLl) -> Reason {
    match cause {
        NotLl::LeftRecursion(recursion) => left_recursion(analysis, names, recursion),
        NotLl::Conflict(it) => conflict(analysis, names, it),
    }
}

pub fn left_recursion(analysis: &Analysis, names: &Names, recursion: &LeftRecursion) -> Reason {
    let origin = analysis.lhs(recursion.0[0].0);
    let name = names.nonterminal(origin);
    let mut form = vec![Symbol::Nonterminal(origin)];
    let mut derivation = name.to_owned();
    for &(id, hidden_by) in recursion.0.iter().take(LONGEST_DERIVATION) {
        form.splice(..1, analysis.rhs(id).iter().copied());
        derivation += &format!(" ⇒ {}", names.symbols(&form));
        if hidden_by > 0 {
            form.drain(..hidden_by);
            derivation += &format!(" ⇒* {}", names.symbols(&form));
        }
    }
    if recursion.0.len() > LONGEST_DERIVATION {
        derivation += &format!(" ⇒* {name} …");
    }
    let mut reason = Reason::new(format!("{name} has left recursion: {derivation}"));
    if analysis.grammar.nonterminal(origin).kind.is_made_up() {
        reason = reason.note("a repetition stands for a left-recursive rule".to_owned());
    }
    reason.help("`lr transform --remove-left-recursion` rewrites the grammar without it")
}

/// `the cell M[A, a] holds both (1) … and (2) …`.
pub fn conflict_cell(analysis: &Analysis, names: &Names, conflict: &LlConflict) -> String {
    let row = names.nonterminal(analysis.lhs(conflict.productions[0]));
    let (column, held) = (names.word(&conflict.lookahead), competing(names, conflict));
    format!("the cell M[{row}, {column}] holds {held}")
}

fn competing(names: &Names, conflict: &LlConflict) -> String {
    listed(
        conflict.productions.iter().map(|&id| names.numbered(id)),
        "and",
    )
}

fn conflict(analysis: &Analysis, names: &Names, conflict: &LlConflict) -> Reason {
    let (a, b) = (conflict.productions[0], conflict.productions[1]);
    let lookahead = names.word(&conflict.lookahead);
    let [next] = conflict.lookahead[..] else {
        let competing = competing(names, conflict);
        let reason = Reason::new(format!("the lookahead {lookahead} fits {competing}"));
        return with_common_prefix(analysis, names, reason, a, b);
    };
    let reason = Reason::new(conflict_cell(analysis, names, conflict));
    let reason = with_common_prefix(analysis, names, reason, a, b);
    if reason.help.is_some() {
        return reason;
    }
    let rule = names.nonterminal(analysis.lhs(a));
    let begins = |id| analysis.sets.first_of(analysis.rhs(id)).contains(next);
    let (note, help) = match (begins(a), begins(b)) {
        (true, true) => (
            format!("{lookahead} is in the FIRST sets of both"),
            "write out the nonterminals that they begin with, and then `lr transform --left-factor`",
        ),
        (false, false) => (
            format!("both can be empty, and {lookahead} is in FOLLOW({rule})"),
            "the grammar is ambiguous: let only one of them be empty",
        ),
        (first_begins, _) => {
            let (full, empty) = if first_begins { (a, b) } else { (b, a) };
            let (full, empty) = (names.number(full), names.number(empty));
            (
                format!(
                    "({full}) can begin with {lookahead}; ({empty}) can be empty, and {lookahead} is in FOLLOW({rule})"
                ),
                "more lookahead or a bottom-up method may do: `lr classify --k K` tells",
            )
        }
    };
    reason.note(note).help(help)
}

fn with_common_prefix(
    analysis: &Analysis,
    names: &Names,
    reason: Reason,
    a: ProductionId,
    b: ProductionId,
) -> Reason {
    let prefix = &analysis.rhs(a)[..common_prefix(analysis.rhs(a), analysis.rhs(b))];
    if prefix.is_empty() {
        return reason;
    }
    let (a, b, prefix) = (names.number(a), names.number(b), names.symbols(prefix));
    reason
        .note(format!("({a}) and ({b}) have the common prefix {prefix}"))
        .help("`lr transform --left-factor` puts the choice off until after it")
}

pub fn not_pratt(analysis: &Analysis, names: &Names, cause: &NotPratt) -> Reason {
    let other_methods =
        "`--algorithm lalr` follows the same precedence declarations, for any grammar";
    let not_operators = |id, fault| {
        let production = names.numbered(id);
        Reason::new(format!(
            "it is not an operator grammar, as {production} {fault}"
        ))
    };
    match *cause {
        NotPratt::Empty(id) => not_operators(id, "is empty").help(other_methods),
        NotPratt::Adjacent(id) => {
            not_operators(id, "has two nonterminals side by side").help(other_methods)
        }
        NotPratt::LeftRecursion(ref recursion) => left_recursion(analysis, names, recursion)
            .note("an operator must begin with its own rule, as in E → E + E".to_owned())
            .help(other_methods),
        NotPratt::Conflict(ref conflict) => {
            let (token, competing) = (names.word(&conflict.lookahead), competing(names, conflict));
            Reason::new(format!("the token {token} picks both {competing}")).help(other_methods)
        }
        NotPratt::NoPrecedence(id, operator) => {
            let (production, operator) = (names.numbered(id), names.terminal(operator));
            Reason::new(format!(
                "no precedence says whether {production} or a {operator} after it binds tighter"
            ))
            .help("list the operators on `%left`, `%right` or `%nonassoc` lines, loosest first")
        }
        NotPratt::FollowsAndContinues(token, outer, inner) => {
            let (outer, inner) = (names.numbered(outer), names.numbered(inner));
            let token = names.terminal(token);
            Reason::new(format!(
                "{token} can end an operand of {outer}, and is also the operator of {inner}"
            ))
            .help(other_methods)
        }
    }
}
