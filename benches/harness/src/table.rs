//! Prints a Markdown table, a row at a time.

pub struct Table {
    title: &'static str,
    started: bool,
}

impl Table {
    pub fn new(title: &'static str) -> Self {
        Self {
            title,
            started: false,
        }
    }

    /// Each cell comes with the heading of its column. Those of the first row are printed.
    pub fn row<'a>(&mut self, cells: impl IntoIterator<Item = (&'a str, String)>) {
        let (headings, cells): (Vec<_>, Vec<_>) = cells.into_iter().unzip();
        if !std::mem::replace(&mut self.started, true) {
            println!("\n### {}\n\n| {} |", self.title, headings.join(" | "));
            println!("|{}", "---|".repeat(headings.len()));
        }
        println!("| {} |", cells.join(" | "));
    }
}
