//! Judges a tree by the text, by the recovering driver and by a fresh tree.

use std::ops::Range;

use lr_runtime::__private::{
    Actions, Handle, Lexer, Production, Relexer, Symbol, Token, TreeConfig, recover,
};
use lr_runtime::{ErrorKind, Node, Tree};

/// Every node with its depth, children before their parents.
pub fn postorder(tree: &Tree) -> Vec<(usize, Node<'_>)> {
    let (mut nodes, mut waiting) = (Vec::new(), vec![(0, tree.root())]);
    while let Some((depth, node)) = waiting.pop() {
        nodes.push((depth, node));
        waiting.extend(node.children().map(|child| (depth + 1, child)));
    }
    nodes.reverse();
    nodes
}

fn outline(tree: &Tree) -> Vec<(usize, &str, Range<usize>, bool, bool)> {
    let trivia = tree.trivia(..).map(|node| (0, node));
    (postorder(tree).into_iter().chain(trivia))
        .map(|(depth, node)| {
            (
                depth,
                node.kind(),
                node.span(),
                node.is_token(),
                node.is_error(),
            )
        })
        .collect()
}

#[track_caller]
pub fn assert_same(edited: &Tree, fresh: &Tree) {
    let text = fresh.to_string();
    assert_eq!(edited.to_string(), text);
    assert_eq!(edited.errors(), fresh.errors(), "in {text:?}");
    assert!(
        outline(edited) == outline(fresh),
        "in {text:?}:\n{edited:?}\n{fresh:?}"
    );
}

/// The tree has the text, its nodes nest, and its rules and errors are those of the driver, which
/// shares no code with it but the lexer and recovery's search.
pub fn assert_sound(tree: &Tree, config: TreeConfig, text: &str) {
    assert_eq!(tree.to_string(), text);
    let nodes: Vec<_> = postorder(tree).into_iter().map(|(_, node)| node).collect();
    for node in &nodes {
        assert_eq!(node.text(), &text[node.span()]);
        let spans: Vec<_> = node.children().map(|child| child.span()).collect();
        assert!(
            node.children()
                .rev()
                .map(|child| child.span())
                .eq(spans.iter().rev().cloned())
        );
        let bounds = spans.iter().flat_map(|span| [span.start, span.end]);
        let bounds: Vec<_> = [node.span().start]
            .into_iter()
            .chain(bounds)
            .chain([node.span().end])
            .collect();
        assert!(bounds.is_sorted(), "{node:?} has {spans:?} in {text:?}");
    }
    let leaves = nodes
        .iter()
        .filter(|node| node.is_token() && !node.span().is_empty());
    assert!(
        leaves
            .map(Node::span)
            .eq(tree.tokens(..).map(|token| token.span()))
    );

    let mut reduced = Reduced(config, Vec::new());
    let mut lexer = Lexer::new(config.lexer, text);
    let input = &mut Relexer::new(config.language, &mut lexer);
    let TreeConfig {
        language,
        entry,
        limits,
        recovery,
        ..
    } = config;
    let mut errors = recover(language, entry, limits, recovery, input, &mut reduced).errors;
    errors.sort_by_key(|error| error.span().start);
    assert_eq!(tree.errors(), errors, "in {text:?}");
    errors.retain(|error| error.kind() != ErrorKind::Ambiguous);
    assert_eq!(
        nodes.iter().any(Node::is_error),
        !errors.is_empty(),
        "{tree:?}"
    );

    let mut rules: Vec<_> = nodes
        .iter()
        .filter(|node| !node.is_token() && !node.is_error())
        .collect();
    if !errors.is_empty() && rules.len() > reduced.1.len() {
        // The start rule was never reduced, but there is a root all the same.
        rules.pop();
    }
    // The driver knows no `#[kind]`, and the tests write those with a capital.
    let is_of =
        |node: &Node, rule| node.kind() == rule || node.kind().starts_with(char::is_uppercase);
    assert!(
        rules.len() == reduced.1.len()
            && (rules.iter().zip(&reduced.1)).all(|(node, (rule, _))| is_of(node, *rule)),
        "{tree:?}\n{:?}",
        reduced.1
    );
    for (rule, (_, span)) in rules.iter().zip(&reduced.1).filter(|_| errors.is_empty()) {
        assert!(
            rule.span() == *span || (span.is_empty() && rule.span().is_empty()),
            "{rule:?} in {text:?}"
        );
    }
}

/// The user's rules that the driver reduces.
struct Reduced(TreeConfig, Vec<(&'static str, Range<usize>)>);

impl Actions<String> for Reduced {
    type Value = ();

    fn shift(&mut self, _: Token<()>) {}

    fn reduce(&mut self, production: Production, handle: Handle<'_>) -> Result<(), String> {
        let (tables, symbols) = (&self.0.language.tables, &self.0.language.symbols);
        let (rule, length) = (tables.left_side(production), tables.length(production));
        if !symbols.is_made_up(rule) {
            let name = symbols.name(Symbol::Nonterminal(rule));
            self.1.push((name, handle.span(length, length).range()));
        }
        Ok(())
    }

    fn needs_values(&self) -> bool {
        false
    }
}
