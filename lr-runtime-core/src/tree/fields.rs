//! Children by the names of their bindings.

use alloc::vec::Vec;

use super::Node;
use super::store::{EventKind, Place};

impl<'tree> Node<'tree> {
    /// The first child that is bound to `name`, as in `cond:expr`.
    #[must_use]
    pub fn field(&self, name: &str) -> Option<Self> {
        let mut first = None;
        self.find_fields(name, &mut |child| first = Some(child));
        first
    }

    /// All the children that are bound to `name`, in order. The binding of a list or a group names
    /// its items, and not the separators and other literals among them.
    pub fn fields(
        &self,
        name: &str,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone + use<'tree> {
        let mut children = Vec::new();
        self.find_fields(name, &mut |child| children.push(child));
        children.into_iter().rev()
    }

    /// Calls `found` for each child that is bound to `name`, the last first.
    fn find_fields(self, name: &str, found: &mut dyn FnMut(Self)) {
        let rule = match self.place.kind() {
            EventKind::Root(_) => self.tree.start_rule(),
            _ => Some(self.place),
        };
        self.find_in_symbols(rule, name, false, found);
    }

    /// The same among the symbols of `rule`. If it `is_bound`, so are all but its separators.
    ///
    /// A list recurses to the left, so the first symbol is handled by the loop. Other hidden rules
    /// nest no deeper than they do in the grammar.
    fn find_in_symbols(
        self,
        mut rule: Option<Place<'tree>>,
        name: &str,
        mut is_bound: bool,
        found: &mut dyn FnMut(Self),
    ) -> Option<()> {
        let (rope, language) = (&self.tree.rope, self.tree.language);
        loop {
            let mut symbol = rule.take()?;
            let (EventKind::Rule(production) | EventKind::Hidden(production)) = symbol.kind()
            else {
                return None;
            };
            let length = language.tables.length(production);
            for position in (0..length).rev() {
                symbol = if position + 1 == length {
                    symbol.previous(rope)?
                } else {
                    symbol.under(rope)?
                };
                let (mut is_named, mut is_separator) = (false, false);
                for label in language.symbols.nodes.labels(production, position) {
                    is_named |= label.is_some_and(|field| language.symbols.names.is(field, name));
                    is_separator |= label.is_none();
                }
                is_named |= is_bound && !is_separator;
                match symbol.without_errors_after(rope) {
                    child if child.is_shown() && is_named => found(self.tree.node(child)),
                    child if child.is_shown() => {}
                    hidden if position == 0 => (rule, is_bound) = (Some(hidden), is_named),
                    hidden => _ = self.find_in_symbols(Some(hidden), name, is_named, found),
                }
            }
        }
    }
}
