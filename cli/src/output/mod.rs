//! Data on stdout: tables, CSV and JSON.

pub(crate) mod columns;
pub(crate) mod csv;
pub(crate) mod table;

use std::io::{self, ErrorKind, IsTerminal, Write};

use crate::failure::Failure;
use crate::terminal;

/// Writes lines to stdout at once. A terminal gets them escaped, and anything else as they are.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    if io::stdout().is_terminal() {
        let lines: Vec<String> = text.split('\n').map(terminal::escape).collect();
        terminal::around_progress(|| print_raw(lines.join("\n").as_bytes()))
    } else {
        print_raw(text.as_bytes())
    }
}

/// Writes to stdout at once, with any control sequences left in force.
pub(crate) fn print_raw(bytes: &[u8]) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush()).map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::OutputClosed,
        _ => Failure::new(format!("cannot write the output: {error}")),
    })
}

/// Prints a command's result. A closed pipe does not hide that it `failed`, which stderr has told.
pub(crate) fn conclude(text: &str, failed: bool) -> Result<(), Failure> {
    match print(text) {
        Ok(()) | Err(Failure::OutputClosed) if failed => Err(Failure::Told),
        printed => printed,
    }
}
