//! An expansion: one way to write a sequence of terms out as plain symbols. `a b?` has two, `a` and
//! `a b`.

use super::semantics::{Call, SymbolRange, Value};
use crate::grammar::{Level, Symbol, SymbolLabel};

#[derive(Clone, Debug, Default)]
pub(super) struct Expansion {
    pub(super) symbols: Vec<Symbol>,
    /// The `#[kind]` of the alternative that it writes out.
    pub(super) kind: Option<String>,
    pub(super) labels: Vec<SymbolLabel>,
    /// The actions of the `#[inline]` rules that were written out, in order.
    pub(super) calls: Vec<Call>,
    /// The values and spans that the enclosing term asked for.
    pub(super) outputs: Vec<Value>,
    pub(super) disambiguation: Disambiguation,
}

/// What settles the conflicts of a production that ends with an expansion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Disambiguation {
    /// The level of the last terminal or `%prec`, or `None` if there is neither. `Some(None)` is a
    /// terminal without a level, which still overrides the terminals before it.
    pub(super) level: Option<Option<Level>>,
    pub(super) yields_to_shift: bool,
}

impl Disambiguation {
    /// The disambiguation of these symbols followed by `later` ones.
    pub(super) fn then(self, later: Self) -> Self {
        Self {
            level: later.level.or(self.level),
            yields_to_shift: self.yields_to_shift || later.yields_to_shift,
        }
    }
}

impl Expansion {
    pub(super) fn of(symbol: Symbol, outputs: Vec<Value>) -> Self {
        Self {
            symbols: vec![symbol],
            outputs,
            ..Self::default()
        }
    }

    pub(super) fn empty(outputs: Vec<Value>) -> Self {
        Self {
            outputs,
            ..Self::default()
        }
    }

    pub(super) fn whole(&self) -> SymbolRange {
        SymbolRange {
            start: 0,
            count: self.symbols.len(),
        }
    }

    /// The number of its symbols, calls and values, for the limit on a grammar's size.
    pub(super) fn size(&self) -> usize {
        let arguments = self.calls.iter().flat_map(|call| &call.arguments);
        let values: usize = arguments.chain(&self.outputs).map(size).sum();
        1 + self.symbols.len() + self.calls.len() + values
    }

    pub(super) fn append(&mut self, mut later: Self) {
        let (symbols, calls) = (self.symbols.len(), self.calls.len());
        for call in &mut later.calls {
            call.covers.start += symbols;
            call.arguments
                .iter_mut()
                .for_each(|value| renumber(value, symbols, calls));
        }
        later
            .outputs
            .iter_mut()
            .for_each(|value| renumber(value, symbols, calls));
        for mut label in later.labels {
            label.position += symbols;
            self.labels.push(label);
        }
        self.symbols.append(&mut later.symbols);
        self.calls.append(&mut later.calls);
        self.outputs.append(&mut later.outputs);
        self.disambiguation = self.disambiguation.then(later.disambiguation);
    }

    /// Replaces the outputs by one value made of them.
    pub(super) fn combine(&mut self, make: impl FnOnce(Vec<Value>) -> Value) {
        self.outputs = vec![make(std::mem::take(&mut self.outputs))];
    }
}

/// Shifts the positions in `value`, because so many `symbols` and `calls` now come before it.
fn renumber(value: &mut Value, symbols: usize, calls: usize) {
    match value {
        Value::Unit | Value::Spelling(_) | Value::None | Value::EmptyList => {}
        Value::Symbol(position)
        | Value::Field {
            symbol: position, ..
        }
        | Value::Text(position)
        | Value::CaselessText(position, _) => *position += symbols,
        Value::Span(range) | Value::Range(range) => range.start += symbols,
        Value::Called(index) => *index += calls,
        Value::Some(inner) | Value::Typed(inner, ..) => renumber(inner, symbols, calls),
        Value::Tuple(fields) => fields
            .iter_mut()
            .for_each(|field| renumber(field, symbols, calls)),
        Value::Appended(list, item) => {
            renumber(list, symbols, calls);
            renumber(item, symbols, calls);
        }
    }
}

fn size(value: &Value) -> usize {
    1 + match value {
        Value::Some(inner) | Value::Typed(inner, ..) => size(inner),
        Value::Tuple(fields) => fields.iter().map(size).sum(),
        Value::Appended(list, item) => size(list) + size(item),
        _ => 0,
    }
}
