//! Railroad diagrams in SVG. A diagram is entered at its origin, and left at the same height.

use unicode_width::UnicodeWidthStr;

use super::text;
use crate::show::escape::visible;

/// The radius of a bend.
const BEND: usize = 8;
const GAP: usize = 8;
const HALF_BOX: usize = 11;
/// A little more than a character of the style sheet's font needs.
const CHARACTER: usize = 8;

#[derive(Clone, Default)]
pub struct Diagram {
    width: usize,
    /// How far it reaches above and below its line.
    up: usize,
    down: usize,
    /// Its own lines, as the data of one path. A browser takes time for each element.
    lines: String,
    /// Its box or its parts.
    svg: String,
    /// The class of a box.
    class: Option<&'static str>,
}

impl Diagram {
    pub fn token(label: &str) -> Self {
        Self::boxed(label, "token", HALF_BOX)
    }

    /// `target` is the id of the rule's own diagram.
    pub fn rule(label: &str, target: Option<&str>) -> Self {
        let mut diagram = Self::boxed(label, "rule", 3);
        if let Some(target) = target {
            diagram.svg = format!("<a href=\"#{target}\">{}</a>", diagram.svg);
        }
        diagram
    }

    /// The number of an alternative, above the line. `target` is the id of what it links to.
    pub fn number(number: &str, target: &str) -> Self {
        let width = number.len() * CHARACTER;
        let svg = format!(
            "<a class=\"number\" href=\"#{target}\"><text x=\"{}\" y=\"-7\">{number}</text></a>",
            width / 2
        );
        Self {
            width,
            up: HALF_BOX + 1,
            down: 0,
            lines: format!("M0 0h{width}"),
            svg,
            class: None,
        }
    }

    fn boxed(label: &str, class: &'static str, radius: usize) -> Self {
        let width = visible(label).width() * CHARACTER + 2 * GAP;
        let svg = format!(
            "<rect y=\"-{HALF_BOX}\" width=\"{width}\" height=\"{}\" rx=\"{radius}\"/>\
             <text x=\"{}\">{}</text>",
            2 * HALF_BOX,
            width / 2,
            text(label),
        );
        Self {
            width,
            up: HALF_BOX,
            down: HALF_BOX,
            lines: String::new(),
            svg,
            class: Some(class),
        }
    }

    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut whole = Self::default();
        for part in parts {
            whole.line(&format!("M{} 0h{GAP}", whole.width));
            whole.place(&part, whole.width + GAP, 0);
            whole.width += GAP + part.width;
        }
        whole.line(&format!("M{} 0h{GAP}", whole.width));
        whole.width += GAP;
        whole
    }

    /// The first branch is on the line, and the others hang below it.
    pub fn choice(mut branches: Vec<Self>) -> Self {
        if branches.len() < 2 {
            return branches.pop().unwrap_or_default();
        }
        let widest = branches.iter().map(|it| it.width).max().unwrap_or(0);
        let (left, right) = (2 * BEND, 2 * BEND + widest);
        let mut whole = Self {
            width: right + 2 * BEND,
            ..Self::default()
        };
        let first = &branches[0];
        whole.line(&format!(
            "M0 0H{left}M{} 0H{}",
            left + first.width,
            whole.width
        ));
        whole.place(first, left, 0);
        for branch in &branches[1..] {
            let y = whole.next_row(branch);
            whole.line(&format!(
                "M0 0q{BEND} 0 {BEND} {BEND}V{}q0 {BEND} {BEND} {BEND}\
                 M{} {y}H{right}q{BEND} 0 {BEND} -{BEND}V{BEND}q0 -{BEND} {BEND} -{BEND}",
                y - BEND,
                left + branch.width,
            ));
            whole.place(branch, left, y);
        }
        whole
    }

    pub fn optional(self) -> Self {
        Self::choice(vec![Self::default(), self])
    }

    /// Once or more, with `separator` on the way back.
    pub fn repeated(self, separator: &Self) -> Self {
        let inner = self.width.max(separator.width);
        let (left, right) = (2 * BEND, 2 * BEND + inner);
        let mut whole = Self {
            width: right + 2 * BEND,
            ..Self::default()
        };
        let x = left + (inner - self.width) / 2;
        whole.line(&format!("M0 0H{x}M{} 0H{}", x + self.width, whole.width));
        whole.place(&self, x, 0);
        let (x, y) = (
            left + (inner - separator.width) / 2,
            whole.next_row(separator),
        );
        whole.line(&format!(
            "M{left} 0q-{BEND} 0 -{BEND} {BEND}V{turn}q0 {BEND} {BEND} {BEND}H{x}\
             M{} {y}H{right}q{BEND} 0 {BEND} -{BEND}V{BEND}q0 -{BEND} -{BEND} -{BEND}\
             M{} {}l3 -5l3 5",
            x + separator.width,
            left - BEND - 3,
            y / 2 + 3,
            turn = y - BEND,
        ));
        whole.place(separator, x, y);
        whole
    }

    /// With a bar at each end.
    pub fn finish(&self, label: &str) -> String {
        let (width, y) = (self.width + 2 * GAP + 2, self.up.max(GAP) + 2);
        let height = y + self.down.max(GAP) + 2;
        format!(
            "<div class=\"lazy\" style=\"width:{width}px;height:{height}px\">\
             <svg class=\"railroad\" width=\"{width}\" height=\"{height}\" aria-label=\"{}\">\
             <g transform=\"translate({} {y})\"><path d=\"M-{GAP} -6v12m0 -6H0M{} 0h{GAP}m0 -6v12\"/>{}</g></svg></div>",
            text(label),
            GAP + 1,
            self.width,
            self.at(0, 0),
        )
    }

    /// The line of `part`, if it goes below all that there is.
    fn next_row(&self, part: &Self) -> usize {
        (self.down + GAP + part.up).max(2 * BEND)
    }

    /// All of it as one element, with its origin moved.
    fn at(&self, x: usize, y: usize) -> String {
        let Self { lines, svg, .. } = self;
        let class = self
            .class
            .map(|it| format!(" class=\"{it}\""))
            .unwrap_or_default();
        let path = match lines.is_empty() {
            true => String::new(),
            false => format!("<path d=\"{lines}\"/>"),
        };
        format!("<g{class} transform=\"translate({x} {y})\">{path}{svg}</g>")
    }

    fn line(&mut self, path: &str) {
        self.lines += path;
    }

    fn place(&mut self, part: &Self, x: usize, y: usize) {
        self.svg += &part.at(x, y);
        self.up = self.up.max(part.up.saturating_sub(y));
        self.down = self.down.max(y + part.down);
    }
}
