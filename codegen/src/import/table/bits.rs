//! Values that take only some bits of a register.

use super::cells::{Row, among, words};
use super::columns::Columns;
use super::header::Role;
use crate::import::yaml::Entry;

/// A value's lowest and highest bit.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bits(u8, u8);

impl Bits {
    /// `3`, `bit 3`, `4-6` and `15:8`.
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let words = words(text.strip_suffix(".0").filter(|bit| !bit.contains('.')).unwrap_or(text));
        let ends = words.iter().filter(|word| !among(word, "bit|bits|бит|биты"));
        let ends: Option<Vec<u8>> =
            ends.map(|end| end.trim_start_matches("bit").parse().ok()).collect();
        let is_range = text.contains(['-', '–', '—', '…', '~', ':']) || text.contains("..");
        match ends.as_deref() {
            Some(&[bit]) if !is_range => Ok(Self(bit, bit)),
            Some(&[one, other]) if is_range => Ok(Self(one.min(other), one.max(other))),
            _ => Err(format!("`{text}` is neither a bit nor a range of bits")),
        }
    }

    pub(super) fn is_single(self) -> bool {
        self.0 == self.1
    }

    pub(super) fn set(self, field: &mut Entry) {
        match self.is_single() {
            true => field.set("bit", self.0),
            false => field.set("bits", format!("[{}, {}]", self.0, self.1)),
        }
    }
}

/// What is assumed of a column of bits in which no bit 0 shows how they are counted.
pub(super) fn doubt(columns: &Columns, rows: &[&Row]) -> Option<String> {
    let column = columns.one(Role::Bit)?;
    let lowest =
        rows.iter().filter_map(|row| Some(Bits::parse(row.text(column)?).ok()?.0)).min()?;
    (lowest > 0).then(|| format!("`{}` is taken to count from 0", columns.heading(column)))
}
