//! One way to write a run of terms out as plain symbols.

use super::semantics::{Call, Stretch, Value};
use crate::grammar::{Level, Symbol};

#[derive(Clone, Debug, Default)]
pub(super) struct Variant {
    pub(super) symbols: Vec<Symbol>,
    /// The actions of the `#[inline]` rules in it.
    pub(super) calls: Vec<Call>,
    /// The values and spans that the enclosing term asked for.
    pub(super) outputs: Vec<Value>,
    pub(super) marks: Marks,
}

/// What settles the conflicts of a production that ends with a variant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Marks {
    /// From the last terminal or `%prec`, if there is one. A terminal without a level still hides
    /// those before it.
    pub(super) level: Option<Option<Level>>,
    pub(super) yields_to_shift: bool,
}

impl Marks {
    /// These marks, and then `later` ones.
    pub(super) fn then(self, later: Self) -> Self {
        Self {
            level: later.level.or(self.level),
            yields_to_shift: self.yields_to_shift || later.yields_to_shift,
        }
    }
}

impl Variant {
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

    pub(super) fn whole(&self) -> Stretch {
        Stretch {
            start: 0,
            count: self.symbols.len(),
        }
    }

    /// What it costs to copy, for the limit on a grammar's size.
    pub(super) fn weight(&self) -> usize {
        let arguments = self.calls.iter().flat_map(|call| &call.arguments);
        let values: usize = arguments.chain(&self.outputs).map(weight).sum();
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
        self.symbols.append(&mut later.symbols);
        self.calls.append(&mut later.calls);
        self.outputs.append(&mut later.outputs);
        self.marks = self.marks.then(later.marks);
    }

    /// Replaces the outputs by one value made of them.
    pub(super) fn combine(&mut self, make: impl FnOnce(Vec<Value>) -> Value) {
        self.outputs = vec![make(std::mem::take(&mut self.outputs))];
    }
}

/// Makes room for symbols and calls that come before.
fn renumber(value: &mut Value, symbols: usize, calls: usize) {
    match value {
        Value::Unit | Value::Spelling(_) | Value::None | Value::EmptyList => {}
        Value::Symbol(position)
        | Value::Field {
            symbol: position, ..
        }
        | Value::Text(position)
        | Value::CaselessText(position, _) => *position += symbols,
        Value::Span(stretch) | Value::Range(stretch) => stretch.start += symbols,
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

fn weight(value: &Value) -> usize {
    1 + match value {
        Value::Some(inner) | Value::Typed(inner, ..) => weight(inner),
        Value::Tuple(fields) => fields.iter().map(weight).sum(),
        Value::Appended(list, item) => weight(list) + weight(item),
        _ => 0,
    }
}
