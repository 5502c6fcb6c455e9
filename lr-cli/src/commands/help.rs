//! Fits the examples of each command's help to the terminal. clap wraps all the rest.

use unicode_width::UnicodeWidthStr;

/// The width to which clap wraps where it can find none.
const DEFAULT_WIDTH: usize = 100;

pub fn fit_to_terminal(command: clap::Command) -> clap::Command {
    let terminal = terminal_size::terminal_size().map(|(width, _)| usize::from(width.0));
    let width = terminal.or_else(|| std::env::var("COLUMNS").ok()?.parse().ok());
    fit(command, width.unwrap_or(DEFAULT_WIDTH))
}

fn fit(command: clap::Command, width: usize) -> clap::Command {
    let command = command.mut_subcommands(|it| fit(it, width));
    let Some(text) = command.get_after_help().map(ToString::to_string) else {
        return command;
    };
    let paragraphs = text.split("\n\n").map(|paragraph| {
        let is_too_wide = paragraph.lines().any(|line| line.width() > width);
        let lines = paragraph.lines().map(|line| match is_too_wide {
            true => with_remark_above(line),
            false => line.to_owned(),
        });
        lines.collect::<Vec<_>>().join("\n")
    });
    command.after_help(paragraphs.collect::<Vec<_>>().join("\n\n"))
}

/// Moves the remark beside an example to a comment above it, so that the example can still be copied.
fn with_remark_above(line: &str) -> String {
    match line
        .strip_prefix("  lr ")
        .and_then(|it| it.split_once("  "))
    {
        Some((call, remark)) => format!("  # {}\n  lr {call}", remark.trim_start()),
        None => line.to_owned(),
    }
}
