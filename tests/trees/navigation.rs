//! Each way to find a node or a position, held against a plain walk of the tree or the text.

use std::collections::HashSet;
use std::iter;
use std::ops::Range;

use lr_runtime::{Node, Tree};

/// A node of the plain walk, which knows only `children`.
struct Walked<'a> {
    node: Node<'a>,
    parent: Option<usize>,
    /// The index after its last descendant.
    end: usize,
}

/// In prefix order.
fn walk(tree: &Tree) -> Vec<Walked<'_>> {
    let (mut nodes, mut waiting) = (Vec::new(), vec![(tree.root(), None)]);
    while let Some((node, parent)) = waiting.pop() {
        let index = nodes.len();
        waiting.extend(node.children().rev().map(|child| (child, Some(index))));
        let end = index + 1;
        nodes.push(Walked { node, parent, end });
    }
    for index in (0..nodes.len()).rev() {
        if let Some(parent) = nodes[index].parent {
            nodes[parent].end = nodes[parent].end.max(nodes[index].end);
        }
    }
    nodes
}

pub fn assert_navigable(tree: &Tree) {
    let nodes = walk(tree);
    assert_relatives(tree, &nodes);
    assert_lookups(tree, &nodes);
    assert_positions(tree);
}

#[expect(
    clippy::mutable_key_type,
    reason = "a node is hashed by its address, which no cache changes"
)]
fn assert_relatives(tree: &Tree, nodes: &[Walked<'_>]) {
    let distinct: HashSet<_> = nodes.iter().map(|it| it.node).collect();
    assert_eq!(distinct.len(), nodes.len());
    assert_eq!(tree.root().next_sibling(), None);
    assert_eq!(tree.root().previous_sibling(), None);
    for (index, &Walked { node, parent, end }) in nodes.iter().enumerate() {
        assert_eq!(node.parent(), parent.map(|it| nodes[it].node), "{tree:?}");
        let below = nodes[index..end].iter().map(|it| it.node);
        assert!(node.descendants().eq(below), "{node:?} in {tree:?}");
        let children: Vec<_> = node.children().collect();
        for (position, child) in children.iter().enumerate() {
            let neighbours =
                [position.wrapping_sub(1), position + 1].map(|at| children.get(at).copied());
            let found = [child.previous_sibling(), child.next_sibling()];
            assert_eq!(found, neighbours, "{child:?} in {tree:?}");
        }
        // From both ends by turns.
        let (mut ours, mut plain) = (node.children(), children.into_iter());
        for _ in 0..=plain.len() / 2 {
            assert_eq!(
                (ours.next_back(), ours.next()),
                (plain.next_back(), plain.next())
            );
        }
    }
}

fn assert_lookups(tree: &Tree, nodes: &[Walked<'_>]) {
    let spans: Vec<_> = nodes.iter().map(|it| it.node.span()).collect();
    for start in 0..tree.slice(..).len() + 2 {
        let mut holders = iter::zip(nodes, &spans).filter(|(_, span)| span.contains(&start));
        let token = holders.find(|(it, _)| it.node.is_token());
        assert_eq!(tree.node_at(start), token.map(|(it, _)| it.node));
        for end in [start, start + 1, start + 5] {
            let holds = |span: &Range<usize>| span.start <= start && end <= span.end;
            let found = tree.covering(start..end);
            let context = || format!("{start}..{end} in {:?} {tree:?}", tree.slice(..));
            match spans.iter().rposition(holds) {
                None => assert_eq!(found, tree.root(), "{}", context()),
                Some(last) if start < end => assert_eq!(found, nodes[last].node, "{}", context()),
                Some(_) => {
                    assert!(holds(&found.span()), "{}", context());
                    let mut inner = found.children().map(|child| child.span());
                    assert!(
                        !inner.any(|it| holds(&it) && !it.is_empty()),
                        "{}",
                        context()
                    );
                }
            }
        }
    }
}

fn assert_positions(tree: &Tree) {
    let text = tree.slice(..);
    let (mut line, mut column, mut utf16) = (1, 1, 1);
    for (offset, character) in text.char_indices().chain([(text.len(), '\n')]) {
        for within in offset..offset + character.len_utf8() {
            assert_eq!(
                tree.line_column(within),
                (line, column),
                "{within} in {text:?}"
            );
            assert_eq!(tree.line_column_utf16(within), (line, utf16));
        }
        if offset == 0 && character == '\u{feff}' {
            continue;
        }
        let rest = &text[offset..];
        if !(rest.starts_with('\n') && text[..offset].ends_with('\r')) {
            assert_eq!(
                tree.offset(line, column),
                Some(offset),
                "{line}:{column} in {text:?}"
            );
            assert_eq!(
                tree.offset_utf16(line, utf16 + character.len_utf16() - 1),
                Some(offset)
            );
            if matches!(character, '\r' | '\n') {
                assert_eq!(
                    tree.offset(line, usize::MAX),
                    Some(offset),
                    "line {line} of {text:?}"
                );
            }
        }
        (column, utf16) = (column + 1, utf16 + character.len_utf16());
        if character == '\n' || (character == '\r' && !rest.starts_with("\r\n")) {
            (line, column, utf16) = (line + 1, 1, 1);
        }
    }
    assert_eq!(tree.line_column(usize::MAX), tree.line_column(text.len()));
    assert_eq!(
        [tree.offset(line, 1), tree.offset(0, 1), tree.offset(1, 0)],
        [None; 3]
    );
}

/// The span of each token and trivia, with its text and the kinds from it up to the root.
fn highlights(tree: &Tree) -> Vec<(Range<usize>, &str, Vec<&'static str>)> {
    let tokens = tree.tokens(..).map(|token| (token, usize::MAX));
    let describe = |(node, depth): (_, usize)| {
        let kinds = Node::ancestors(&node).take(depth).map(|it| it.kind());
        (node.span(), node.text(), kinds.collect())
    };
    let trivia = tree.trivia(..).map(|trivia| (trivia, 1));
    tokens.chain(trivia).map(describe).collect()
}

/// A highlighter that keeps what it had outside the changed ranges ends up with the new tree's colours.
pub fn assert_changes_are_covered(old: &Tree, new: &Tree, (edited, length): (Range<usize>, usize)) {
    let ranges = new.changed_ranges();
    assert!(ranges.iter().flat_map(|it| [it.start, it.end]).is_sorted());
    ranges.iter().for_each(|range| _ = new.slice(range.clone()));
    // The tree narrows an edit to the characters that differ.
    let (before, after) = (
        old.slice(edited.clone()),
        new.slice(edited.start..edited.start + length),
    );
    let bytes = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs
            .take_while(|(a, b)| a == b)
            .map(|(a, _)| a.len_utf8())
            .sum()
    };
    let head = bytes(&mut iter::zip(before.chars(), after.chars()));
    let tail = bytes(&mut iter::zip(
        before[head..].chars().rev(),
        after[head..].chars().rev(),
    ));
    let (start, end) = (edited.start + head, edited.end - tail);

    let is_kept = |span: &Range<usize>| {
        !ranges
            .iter()
            .any(|it| it.start <= span.start && span.end <= it.end)
    };
    let mut kept = highlights(old);
    kept.retain_mut(|(span, ..)| {
        if span.start >= end {
            *span = span.start + length - edited.len()..span.end + length - edited.len();
        } else if span.end > start {
            return false;
        }
        is_kept(span)
    });
    let mut wanted = highlights(new);
    wanted.retain(|(span, ..)| is_kept(span));
    assert_eq!(
        kept,
        wanted,
        "{ranges:?} from {:?} to {:?}",
        old.slice(..),
        new.slice(..)
    );
}
