//! A table as rows of cells, whichever kind of file it came from.

use crate::import::yaml::one_line;

#[derive(Debug, Clone, Default)]
pub(super) struct Cell {
    /// On one line, and trimmed.
    pub text: String,
    /// The workbook stores a number here, so a point in `text` is a decimal point.
    pub is_number: bool,
}

impl Cell {
    pub(super) fn new(text: &str) -> Self {
        let text = one_line(text);
        // The ways to keep a spreadsheet from converting a value: `="0010"` and `'0010`.
        let bare = text.strip_prefix("=\"").and_then(|text| text.strip_suffix('"'));
        let bare = bare.or(text.strip_prefix('\'').filter(|rest| !rest.contains('\'')));
        Self { text: bare.unwrap_or(&text).into(), is_number: false }
    }

    /// Whether it is empty, or a placeholder such as a dash.
    pub(super) fn is_blank(&self) -> bool {
        self.text.chars().all(|c| "-–—−_=:/".contains(c))
            || ["n/a", "н/д"].contains(&self.text.to_lowercase().as_str())
    }
}

#[derive(Debug, Clone)]
pub(super) struct Row {
    /// From 1, as a spreadsheet shows it.
    pub number: usize,
    pub cells: Vec<Cell>,
}

impl Row {
    /// The cell in a column, if the table has that column and the cell is not blank.
    pub(super) fn get(&self, column: impl Into<Option<usize>>) -> Option<&Cell> {
        self.cells.get(column.into()?).filter(|cell| !cell.is_blank())
    }

    /// The text of [`Self::get`].
    pub(super) fn text(&self, column: impl Into<Option<usize>>) -> Option<&str> {
        self.get(column).map(|cell| cell.text.as_str())
    }

    /// The cells that are not blank, with their columns.
    pub(super) fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        (0..self.cells.len()).filter_map(|column| Some((column, self.text(column)?)))
    }

    /// The row as a comment shows it.
    pub(super) fn quoted(&self) -> String {
        self.filled().map(|(_, text)| text).collect::<Vec<_>>().join(" | ")
    }
}

/// The words and numbers of a heading or a cell, in lower case.
pub(super) fn words(text: &str) -> Vec<String> {
    let text = text.to_lowercase().replace('ё', "е");
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}

/// Whether `word` is among the alternatives in `list`, which `|` parts.
pub(super) fn among(word: &str, list: &str) -> bool {
    list.split('|').any(|listed| listed == word)
}
