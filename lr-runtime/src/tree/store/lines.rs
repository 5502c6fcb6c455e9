//! Lines and columns of pieces of text, which add up to those of the whole.

/// A `\r` at the end counts as a column, until what follows shows whether it ends a line.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lines {
    breaks: usize,
    /// The characters after the last break.
    columns: usize,
    starts_with_lf: bool,
    ends_with_cr: bool,
}

impl Lines {
    pub(crate) fn of(text: &str) -> Self {
        let decided = text.strip_suffix('\r').unwrap_or(text);
        let mut breaks = count(decided, b'\n');
        let returns = count(decided, b'\r');
        if returns > 0 {
            let pairs = decided.bytes().zip(decided.bytes().skip(1));
            breaks += returns - pairs.filter(|&pair| pair == (b'\r', b'\n')).count();
        }
        let last_line = match breaks {
            0 => 0,
            _ => decided.rfind(['\n', '\r']).map_or(0, |index| index + 1),
        };
        Self {
            breaks,
            columns: text[last_line..].chars().count(),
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
        let (breaks, columns) = self.before(next.starts_with_lf);
        Self {
            breaks: breaks + next.breaks,
            columns: next.columns + if next.breaks == 0 { columns } else { 0 },
            starts_with_lf: self.starts_with_lf,
            ends_with_cr: next.ends_with_cr,
        }
    }

    /// The breaks and the columns, once it is known whether `\n` comes next.
    #[inline]
    pub(crate) fn before(self, line_feed: bool) -> (usize, usize) {
        if self.ends_with_cr && !line_feed {
            (self.breaks + 1, 0)
        } else {
            (self.breaks, self.columns)
        }
    }

    fn is_empty(self) -> bool {
        self.breaks == 0 && self.columns == 0
    }
}

fn count(text: &str, wanted: u8) -> usize {
    // PERF: sums that fit a byte are made sixteen or more at a time.
    let in_block = |block: &[u8]| block.iter().map(|&b| u8::from(b == wanted)).sum::<u8>();
    let blocks = text.as_bytes().chunks(224);
    blocks.map(|block| usize::from(in_block(block))).sum()
}
