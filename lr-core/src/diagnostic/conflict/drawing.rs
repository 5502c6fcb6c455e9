//! Trees as text.

use crate::explain::Sketch;

/// With the margin that rustc gives a note, this fills 100 columns.
pub(super) const WIDTH: usize = 80;

/// Marks the point where the parser must decide.
pub(super) const POINT: &str = "•";

/// An outline with more lines than this is cut short.
const MOST_LINES: usize = 40;

pub(super) fn draw(sketch: &Sketch) -> Vec<String> {
    let lines = brackets(sketch);
    if lines.iter().all(|line| width(line) <= WIDTH) {
        lines
    } else {
        outline(sketch)
    }
}

pub(super) fn width(text: &str) -> usize {
    text.chars().count()
}

/// The leaves in a row, and under them a bracket for each rule.
fn brackets(sketch: &Sketch) -> Vec<String> {
    // Each column has a word, and the spaces before and after it.
    let mut columns: Vec<(usize, &str, usize)> = Vec::new();
    // For each node, its first and last column, and its row.
    let mut boxes: Vec<(usize, usize, usize)> = Vec::new();
    let span = |columns: &[(usize, &str, usize)]| {
        let widths = columns
            .iter()
            .map(|&(before, word, after)| before + width(word) + after + 1);
        widths.sum::<usize>()
    };
    for node in &sketch.nodes {
        let (Some(&first), Some(&last)) = (node.children.first(), node.children.last()) else {
            if columns.len() == sketch.point {
                columns.push((0, POINT, 0));
            }
            boxes.push((columns.len(), columns.len(), 0));
            columns.push((0, &node.label, 0));
            continue;
        };
        let (first, last) = (boxes[first].0, boxes[last].1);
        let row = node.children.iter().map(|&child| boxes[child].2 + 1).max();
        let lacking = (width(&node.label) + 5).saturating_sub(span(&columns[first..=last]));
        columns[first].0 += lacking / 2;
        columns[last].2 += lacking - lacking / 2;
        boxes.push((first, last, row.unwrap_or(0)));
    }
    if columns.len() == sketch.point {
        columns.push((0, POINT, 0));
    }

    let words = columns
        .iter()
        .map(|&(before, word, after)| format!("{}{word}{}", " ".repeat(before), " ".repeat(after)));
    let top = words.collect::<Vec<_>>().join(" ");
    if width(top.trim_end()) > WIDTH {
        return vec![top];
    }
    let mut rows = vec![vec![' '; width(&top)]; boxes[boxes.len() - 1].2];
    for (node, &(first, last, row)) in sketch.nodes.iter().zip(&boxes).rev() {
        let (left, right) = (span(&columns[..first]), span(&columns[..=last]) - 2);
        if let Some((own, above)) = rows[..row].split_last_mut() {
            for line in above {
                (line[left], line[right]) = ('│', '│');
            }
            let label = format!(" {} ", node.label);
            let bracket = format!("└{label:─^inside$}┘", inside = right - left - 1);
            own.splice(left..=right, bracket.chars());
        }
    }
    let lines = [top]
        .into_iter()
        .chain(rows.into_iter().map(String::from_iter));
    lines.map(|line| line.trim_end().to_owned()).collect()
}

/// Each rule on a line, with its parts indented under it.
fn outline(sketch: &Sketch) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut leaves = 0;
    // The depth of the last line, if more leaves may join it.
    let mut open = None;
    let mut pending = vec![(sketch.nodes.len() - 1, 0)];
    while let Some((index, depth)) = pending.pop() {
        let node = &sketch.nodes[index];
        let margin = "│ ".repeat(depth.min(WIDTH / 4));
        if !node.children.is_empty() {
            lines.push(format!("{margin}{} =", node.label));
            pending.extend(node.children.iter().rev().map(|&child| (child, depth + 1)));
            open = None;
            continue;
        }
        leaves += 1;
        let word = match sketch.point {
            0 if leaves == 1 => format!("{POINT} {}", node.label),
            point if point == leaves => format!("{} {POINT}", node.label),
            _ => node.label.clone(),
        };
        match lines.last_mut() {
            Some(line) if open == Some(depth) && width(line) + 1 + width(&word) <= WIDTH => {
                *line = format!("{line} {word}");
            }
            _ => lines.push(margin + &word),
        }
        open = Some(depth);
    }
    if lines.len() > MOST_LINES {
        let more = lines.split_off(MOST_LINES - 1).len();
        lines.push(format!("… and {more} more lines"));
    }
    lines
}

/// The words in lines of at most [`WIDTH`].
pub(super) fn wrap<'a>(words: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(word) <= WIDTH => {
                *line = format!("{line} {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// The parts of `text` between those of its spaces that no pair of `quote`s encloses.
pub(super) fn words(text: &str, quote: char) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    text.split(move |character| {
        is_quoted ^= character == quote && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        character == ' ' && !is_quoted
    })
}

/// A paragraph and, indented under it, lines of code or of a drawing. Code in backticks is broken
/// only if it fits on no line.
pub(super) fn passage(text: &str, block: impl IntoIterator<Item = String>) -> String {
    let pieces = |piece| match width(piece) {
        0..=WIDTH => vec![piece],
        _ => words(piece, '"').collect(),
    };
    let mut lines = wrap(words(text, '`').flat_map(pieces));
    for line in block {
        if width(&line) <= WIDTH + 1 {
            lines.push(format!("  {line}"));
        } else {
            lines.extend(
                wrap(words(&line, '"'))
                    .iter()
                    .map(|line| format!("  {line}")),
            );
        }
    }
    lines.join("\n")
}
