//! Lines and columns of pieces of text, which add up to those of the whole.

/// What a column counts.
#[derive(Clone, Copy)]
pub(crate) enum Unit {
    Character,
    Utf16,
}

/// A `\r` at the end counts as a column, until what follows shows whether it ends a line.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lines {
    breaks: usize,
    /// The characters after the last break.
    columns: usize,
    /// How many of those take two units in UTF-16.
    surrogate_pairs: usize,
    starts_with_lf: bool,
    pub(super) ends_with_cr: bool,
}

impl Lines {
    pub(crate) fn of(text: &str) -> Self {
        let decided = text.strip_suffix('\r').unwrap_or(text);
        let mut breaks = count(decided, |byte| byte == b'\n');
        let returns = count(decided, |byte| byte == b'\r');
        if returns > 0 {
            let pairs = decided.bytes().zip(decided.bytes().skip(1));
            breaks += returns - pairs.filter(|&pair| pair == (b'\r', b'\n')).count();
        }
        let last_line = match breaks {
            0 => 0,
            _ => decided.rfind(['\n', '\r']).map_or(0, |index| index + 1),
        };
        let last_line = &text[last_line..];
        let (columns, surrogate_pairs) = if last_line.is_ascii() {
            (last_line.len(), 0)
        } else {
            (
                last_line.chars().count(),
                count(last_line, |byte| byte >= 0xf0),
            )
        };
        Self {
            breaks,
            columns,
            surrogate_pairs,
            starts_with_lf: text.starts_with('\n'),
            ends_with_cr: decided.len() < text.len(),
        }
    }

    #[inline]
    pub(crate) fn then(self, next: Self) -> Self {
        if self.is_empty() {
            return next;
        }
        if next.is_empty() {
            return self;
        }
        let mut sum = self.before(next.starts_with_lf);
        if next.breaks > 0 {
            (sum.columns, sum.surrogate_pairs) = (0, 0);
        }
        Self {
            breaks: sum.breaks + next.breaks,
            columns: sum.columns + next.columns,
            surrogate_pairs: sum.surrogate_pairs + next.surrogate_pairs,
            starts_with_lf: self.starts_with_lf,
            ends_with_cr: next.ends_with_cr,
        }
    }

    /// The counts once it is known whether `\n` comes next.
    #[inline]
    pub(crate) fn before(self, line_feed: bool) -> Self {
        if self.ends_with_cr && !line_feed {
            Self {
                breaks: self.breaks + 1,
                ..Self::default()
            }
        } else {
            self
        }
    }

    /// The breaks, and the columns after the last.
    #[inline]
    pub(crate) fn position(self, unit: Unit) -> (usize, usize) {
        match unit {
            Unit::Character => (self.breaks, self.columns),
            Unit::Utf16 => (self.breaks, self.columns + self.surrogate_pairs),
        }
    }

    fn is_empty(self) -> bool {
        self.breaks == 0 && self.columns == 0
    }
}

fn count(text: &str, is_wanted: impl Fn(u8) -> bool) -> usize {
    // PERF: sums that fit a byte are made sixteen or more at a time. Counted byte by byte, a tree
    // of JSON takes a quarter longer, and `line_column` three times as long.
    let in_block = |block: &[u8]| block.iter().map(|&b| u8::from(is_wanted(b))).sum::<u8>();
    let blocks = text.as_bytes().chunks(224);
    blocks.map(|block| usize::from(in_block(block))).sum()
}
