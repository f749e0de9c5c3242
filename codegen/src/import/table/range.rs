//! The least and the greatest value that may be written.

use meterc_runtime::Decimal;

use super::cells::Row;
use super::columns::Columns;
use super::data_type::Family;
use super::header::Role;
use super::number::Notation;
use super::scale::Scaled;
use crate::value::Input;

/// The columns of minimums and maximums.
#[derive(Debug)]
pub(super) struct Limits {
    columns: [Option<usize>; 2],
    notation: Notation,
}

impl Limits {
    pub(super) fn new(columns: &Columns, rows: &[&Row]) -> Self {
        let columns = [Role::Min, Role::Max].map(|role| columns.one(role));
        let cells = rows.iter().flat_map(|row| columns.map(|column| row.get(column))).flatten();
        Self { columns, notation: Notation::of(cells) }
    }

    /// The YAML of a row's `range` if it has limits, or why they make none.
    pub(super) fn range(
        &self,
        row: &Row,
        family: Family,
        scaled: &Scaled,
    ) -> Option<Result<String, &'static str>> {
        let cells = self.columns.map(|column| row.get(column));
        cells.iter().flatten().next()?;
        let ends = cells.map(|cell| {
            cell.map(|cell| {
                let hex = Input::integer(&cell.text).and_then(|n| u64::try_from(n).ok());
                self.notation.for_cell(cell).parse(&cell.text).ok().or(hex.map(Decimal::from))
            })
        });
        if ends.contains(&Some(None)) {
            return Some(Err("are not plain numbers"));
        }
        let [min, max] = ends.map(Option::flatten);
        // A stored integer has no fraction, so a limit with one is a scaled value.
        let has_fraction = [min, max].iter().flatten().any(|end| !end.fract().is_zero());
        let is_scaled = scaled.scale != Decimal::ONE || !scaled.offset.is_zero();
        let spelled = |end: Option<Decimal>| end.map_or("null".into(), |end| end.to_string());
        Some(if min.zip(max).is_some_and(|(min, max)| min >= max) {
            Err("leave no choice")
        } else if is_scaled && (family == Family::Float || !has_fraction) {
            Err("may be before or after scaling")
        } else {
            Ok(format!("[{}, {}]", spelled(min), spelled(max)))
        })
    }
}
