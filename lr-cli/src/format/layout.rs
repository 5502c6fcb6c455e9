//! Where lines break, and how they are indented and aligned.

use super::items::{self, Alternative, Item, Rule};
use super::rustfmt::Blocks;
use super::tokens::{Gap, Kind, Token};
use super::words::{Break, Syntax, Word, break_params, words};
use super::writer::{Style, Writer, width};

/// The items of a grammar. Each starts with a line break and `indent`.
pub fn lay_out(tokens: &[Token], blocks: &Blocks, style: Style, indent: usize) -> String {
    let mut layout = Layout::new(blocks, style);
    layout.items(&items::split(tokens, items::item_length), indent);
    layout.out.finish()
}

struct Layout<'b> {
    out: Writer,
    blocks: &'b Blocks,
    step: usize,
}

/// One line of a tall rule: an alternative, or several short ones that the author put together.
type Row<'r, 'a> = &'r [Alternative<'a>];

impl<'b> Layout<'b> {
    fn new(blocks: &'b Blocks, style: Style) -> Self {
        Self {
            out: Writer::new(style),
            blocks,
            step: style.step,
        }
    }

    /// Keeps a blank line where the author has any, and puts one around a rule of several lines.
    fn items(&mut self, items: &[Item], indent: usize) {
        let mut follows_tall_rule = false;
        for (index, item) in items.iter().enumerate() {
            let mut layout = Layout::new(self.blocks, self.out.style);
            let is_tall_rule = layout.item(item, indent);
            let first = item.leading.iter().chain(item.body).next();
            if index > 0 && (is_tall_rule || follows_tall_rule || follows_blank_line(first)) {
                self.out.push("\n");
            }
            self.out.push(&layout.out.finish());
            follows_tall_rule = is_tall_rule;
        }
    }

    /// Returns whether it is a rule of several lines.
    fn item(&mut self, item: &Item, indent: usize) -> bool {
        self.annotations(item.leading, item.body.first(), indent);
        if item.body.is_empty() {
            return false;
        }
        self.out.new_line(indent);
        let is_tall_rule = match Rule::new(item.body) {
            Some(rule) => self.rule(&rule, indent),
            None => {
                self.declaration(item.body, indent);
                false
            }
        };
        self.trailing_comments(item.trailing);
        is_tall_rule
    }

    /// Puts each comment and attribute on a line of its own. `next` is what they stand before.
    fn annotations(&mut self, mut tokens: &[Token], next: Option<&Token>, indent: usize) {
        while !tokens.is_empty() {
            let (annotation, rest) = tokens.split_at(items::annotation_length(tokens));
            self.out.new_line(indent);
            self.fill(&words(annotation, Syntax::Code), indent, 0);
            if follows_blank_line(rest.first().or(next)) {
                self.out.push("\n");
            }
            tokens = rest;
        }
    }

    fn trailing_comments(&mut self, comments: &[Token]) {
        for comment in comments {
            self.out.push(" ");
            self.out.push(comment.text);
        }
    }

    /// A directive, the header, or a token of an `%extern`.
    fn declaration(&mut self, body: &[Token], indent: usize) {
        let end = body.len() - usize::from(body[body.len() - 1].is(";"));
        if let [head @ .., braces] = &body[..end]
            && braces.is_braces()
            && items::is_directive(head)
        {
            let inside = braces.inside();
            let declarations = items::split(&inside, items::item_length);
            let is_extern = head.iter().any(|token| token.is("extern"));
            let nested = if is_extern {
                Some(items::split(&inside, items::extern_token_length))
            } else {
                let is_nested =
                    |item: &Item| item.body.is_empty() || items::is_directive(item.body);
                (declarations.iter().all(is_nested)).then_some(declarations)
            };
            if let Some(nested) = nested {
                self.fill(&words(head, Syntax::Code), indent, " {".len());
                self.nested_items(&nested, indent);
                self.out.push(if end < body.len() { ";" } else { "" });
                return;
            }
        }
        if !items::is_header(body) {
            return self.fill(&words(body, Syntax::Code), indent, 0);
        }
        let mut words = words(body, Syntax::Signature);
        let clause = body.iter().position(|token| token.is("where"));
        let signature = self.flat(&words[..clause.unwrap_or(body.len())]);
        if !signature.is_some_and(|line| self.out.has_room(width(&line))) {
            break_params(&mut words);
        } else if let Some(clause) = clause.filter(|&at| words[at].line_break == Break::IfNeeded) {
            words[clause].line_break = Break::Written;
        }
        self.fill(&words, indent, 0);
    }

    fn nested_items(&mut self, items: &[Item], indent: usize) {
        self.out.separate(" ", indent);
        self.out.push("{");
        if !items.is_empty() {
            self.items(items, indent + self.step);
            self.out.new_line(indent);
        }
        self.out.push("}");
    }

    /// Returns whether it took several lines.
    fn rule(&mut self, rule: &Rule, indent: usize) -> bool {
        self.fill(&words(rule.head, Syntax::Signature), indent, " =".len());
        self.out.separate(" ", indent + self.step);
        self.out.push("=");
        if !asks_for_tall_layout(rule) {
            if let Some(line) = self.on_one_line(&rule.alternatives)
                && self.out.has_room(width(&line) + " ;".len())
            {
                self.out.push(&format!(" {line};"));
                return false;
            }
            if let [only] = &rule.alternatives[..] {
                self.only_alternative(only, indent);
                return true;
            }
        }
        self.tall_rule(rule, indent + self.step);
        true
    }

    /// After the `=` if the symbols fit there, and else on the next line.
    fn only_alternative(&mut self, alternative: &Alternative, mut indent: usize) {
        let symbols = self.flat(&words(alternative.symbols, Syntax::Symbols));
        let brace = alternative.action.map_or(";", |_| " {");
        if !symbols.is_some_and(|it| self.out.has_room(1 + width(&it) + brace.len())) {
            indent += self.step;
            self.out.new_line(indent);
        } else if !alternative.symbols.is_empty() {
            self.out.push(" ");
        }
        let has_symbols = !alternative.symbols.is_empty();
        let space = if has_symbols || self.out.column() > indent {
            " "
        } else {
            ""
        };
        self.alternative(alternative, space, indent, ";".len());
        self.out.separate("", indent);
        self.out.push(";");
    }

    /// Each alternative on a line that starts with `|`, and the `;` on a line of its own.
    fn tall_rule(&mut self, rule: &Rule, indent: usize) {
        self.trailing_comments(rule.trailing);
        let rows = self.rows(&rule.alternatives, indent);
        let column = self.action_column(&rows, indent);
        for (index, row) in rows.into_iter().enumerate() {
            let (first, last) = (&row[0], &row[row.len() - 1]);
            if index > 0 && follows_blank_line(first.leading.first().or(first.bar)) {
                self.out.push("\n");
            }
            self.annotations(first.leading, first.bar, indent);
            self.out.new_line(indent);
            self.out.push("|");
            if let Some(line) = self.on_one_line(row).filter(|_| row.len() > 1) {
                self.out.push(format!(" {line}").trim_end());
            } else {
                let padding = (self.columns_for_action(row, indent))
                    .zip(column)
                    .filter(|(columns, column)| columns.contains(column))
                    .map_or(1, |(columns, column)| {
                        column + LEAST_PADDING - columns.start
                    });
                self.out
                    .push(if first.symbols.is_empty() { "" } else { " " });
                self.alternative(first, &" ".repeat(padding), indent, 0);
            }
            self.trailing_comments(last.trailing);
        }
        self.annotations(rule.closing, None, indent);
        self.out.new_line(indent);
        self.out.push(";");
    }

    /// Alternatives stay together only if the author has broken the rule into lines at all.
    fn rows<'r, 'a>(&self, all: &'r [Alternative<'a>], indent: usize) -> Vec<Row<'r, 'a>> {
        let is_broken = all.iter().any(|it| it.bar.is_some_and(Token::starts_line));
        let share_line = |left: &Alternative, right: &Alternative| {
            is_broken && left.trailing.is_empty() && right.leading.is_empty() && !starts_line(right)
        };
        let mut rows = Vec::new();
        for row in all.chunk_by(share_line) {
            let fits = |line: String| indent + "| ".len() + width(&line) <= self.out.style.width;
            if self.on_one_line(row).is_some_and(fits) {
                rows.push(row);
            } else {
                rows.extend(row.chunks(1));
            }
        }
        rows
    }

    /// The columns at which the action of a row could start, and still end on that line.
    fn columns_for_action(&self, row: Row, indent: usize) -> Option<std::ops::Range<usize>> {
        let [alternative] = row else { return None };
        let symbols = self.flat(&words(alternative.symbols, Syntax::Symbols))?;
        let action = self.blocks.on_one_line(alternative.action?)?;
        let first = indent + width(format!("| {symbols}").trim_end()) + LEAST_PADDING;
        Some(first..(self.out.style.width + 1).saturating_sub(width(&action)))
    }

    /// The leftmost tab stop at which most of the actions can stand, if two or more can. It is not
    /// so far right that the eye would lose the line.
    fn action_column(&self, rows: &[Row], indent: usize) -> Option<usize> {
        let ranges: Vec<_> = (rows.iter())
            .filter_map(|row| self.columns_for_action(row, indent))
            .collect();
        let count = |column: &usize| ranges.iter().filter(|it| it.contains(column)).count();
        let last_stop = self.out.style.width.min(200) * 3 / 5 / self.step;
        let stops = (0..=last_stop).rev().map(|stop| stop * self.step);
        stops.max_by_key(count).filter(|column| count(column) > 1)
    }

    /// Writes the symbols, `space` and the action. `reserved` columns must fit after them.
    fn alternative(&mut self, it: &Alternative, space: &str, indent: usize, reserved: usize) {
        let after_symbols = it.action.map_or(reserved, |_| " {".len());
        let first_line = self.out.line();
        self.fill(&words(it.symbols, Syntax::Symbols), indent, after_symbols);
        let Some(action) = it.action else { return };
        let fits = |line: &String| self.out.has_room(space.len() + width(line) + reserved);
        if let Some(line) = self.blocks.on_one_line(action).filter(fits) {
            return self.out.push(&format!("{space}{line}"));
        }
        // Else the last symbols would seem to be the action's first line.
        if self.out.line() > first_line {
            self.out.end_line();
        }
        self.out.separate(space, indent);
        self.braces(action, indent);
    }

    fn braces(&mut self, braces: &Token, indent: usize) {
        let text = self.out.style.reindent(self.blocks.tall(braces), indent);
        self.out.push(&text);
    }

    /// `a { x } | b { y }`, if nothing in them needs a line break.
    fn on_one_line(&self, alternatives: &[Alternative]) -> Option<String> {
        let mut parts = Vec::new();
        for (index, alternative) in alternatives.iter().enumerate() {
            parts.extend((index > 0).then(|| "|".to_owned()));
            parts.push(self.flat(&words(alternative.symbols, Syntax::Symbols))?);
            if let Some(action) = alternative.action {
                parts.push(self.blocks.on_one_line(action)?);
            }
        }
        parts.retain(|part| !part.is_empty());
        Some(parts.join(" "))
    }

    /// The words with no line break between them, if none needs one.
    fn flat(&self, words: &[Word]) -> Option<String> {
        let mut line = String::new();
        for word in words {
            if word.line_break == Break::Always || word.token.kind == Kind::Comment {
                return None;
            }
            line += if word.has_space_before { " " } else { "" };
            match word.token.kind {
                Kind::Braces => line += &self.blocks.on_one_line(word.token)?,
                _ => line += word.token.text,
            }
        }
        Some(line)
    }

    /// Writes words on this line if they fit, with `reserved` columns to spare. Else it keeps the
    /// author's line breaks and adds those that are needed.
    fn fill(&mut self, words: &[Word], indent: usize, reserved: usize) {
        if let Some(line) = self.flat(words)
            && self.out.has_room(width(&line) + reserved)
        {
            return self.out.push(&line);
        }
        let mut line_indent = indent;
        let mut chunks = (words.chunk_by(|_, next| next.line_break == Break::Never)).peekable();
        while let Some(chunk) = chunks.next() {
            let Word { token, .. } = chunk[0];
            let levels = token.depth.max(usize::from(token.kind != Kind::Close));
            let next_indent = indent + levels * self.step;
            let reserved = chunks.peek().map_or(reserved, |_| 0);
            let columns = self.flat(chunk).map_or(0, |it| width(&it) + reserved);
            let starts_line = match chunk[0].line_break {
                Break::Never => false,
                Break::IfNeeded => {
                    let would_fit = next_indent + columns <= self.out.style.width + " ".len();
                    would_fit && !self.out.has_room(columns) && token.kind != Kind::Braces
                }
                Break::Written | Break::Always => true,
            };
            if starts_line {
                line_indent = next_indent;
                self.out.new_line(line_indent);
            }
            for (index, word) in chunk.iter().enumerate() {
                if word.has_space_before && !(starts_line && index == 0) {
                    self.out.push(" ");
                }
                self.token(word.token, line_indent);
            }
        }
    }

    fn token(&mut self, token: &Token, indent: usize) {
        match token.kind {
            Kind::Braces => match self.blocks.on_one_line(token) {
                Some(line) if self.out.has_room(width(&line) + ";".len()) => self.out.push(&line),
                _ => self.braces(token, indent),
            },
            _ => self.out.push(token.text),
        }
        if token.kind == Kind::Comment {
            self.out.end_line();
        }
    }
}

/// The spaces between the longest symbols of a rule and its column of actions.
const LEAST_PADDING: usize = 2;

/// The author asks for it by a leading `|` or a line break between alternatives, and comments that
/// end lines need it.
fn asks_for_tall_layout(rule: &Rule) -> bool {
    let has_comments = |it: &Alternative| !it.leading.is_empty() || !it.trailing.is_empty();
    rule.alternatives[0].bar.is_some()
        || rule.alternatives[1..].iter().any(starts_line)
        || rule.alternatives.iter().any(has_comments)
        || !rule.trailing.is_empty()
        || !rule.closing.is_empty()
}

/// Whether the author broke the line before or after the alternative's `|`.
fn starts_line(alternative: &Alternative) -> bool {
    let first = alternative.symbols.first().or(alternative.action);
    alternative
        .bar
        .into_iter()
        .chain(first)
        .any(Token::starts_line)
}

fn follows_blank_line(token: Option<&Token>) -> bool {
    token.is_some_and(|token| token.gap == Gap::BlankLine)
}
