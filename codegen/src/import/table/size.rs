//! A value's size, from its type and from the columns that give one.

use super::cells::{Row, words};
use super::columns::Columns;
use super::data_type::{self, DataType, Family, size_unit};
use super::header::Role;

/// The columns of sizes, each with the bits in its unit where that is known.
#[derive(Debug)]
pub(super) struct Sizes<'a>(Vec<(usize, &'a str, Option<u32>)>);

/// What a cell says: a number, and the bits in its unit if it names one.
fn parse(text: &str) -> Option<(u32, Option<u32>)> {
    let digits = text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len());
    let number: u16 = text[..digits].parse().ok()?;
    match words(&text[digits..]).as_slice() {
        [] => Some((number.into(), None)),
        [zero] if zero == "0" => Some((number.into(), None)),
        [unit] => Some((number.into(), Some(size_unit(unit)?))),
        _ => None,
    }
}

fn total_bits(ty: DataType) -> Option<u32> {
    Some(ty.bits?.saturating_mul(ty.count.unwrap_or(1)))
}

impl<'a> Sizes<'a> {
    /// Takes each column's unit from its heading, or from the rows whose type gives their size.
    pub(super) fn new(columns: &Columns<'a>, rows: &[&Row]) -> Self {
        let sizes = columns.all(Role::Size).map(|column| {
            let heading = columns.heading(column);
            let unit_of = |row: &&Row| {
                let ty = data_type::parse(row.text(columns.one(Role::Type))?)?;
                let bits = total_bits(ty).filter(|bits| *bits >= 16)?;
                let (number, None) = parse(row.text(column)?)? else { return None };
                [1, 8, 16].into_iter().find(|unit| number * unit == bits)
            };
            let votes: Vec<u32> = rows.iter().filter_map(unit_of).collect();
            let voted = [1, 8, 16]
                .into_iter()
                .find(|unit| votes.iter().filter(|vote| *vote == unit).count() * 2 > votes.len());
            let named = words(heading).iter().rev().find_map(|word| size_unit(word));
            (column, heading, named.or(voted))
        });
        Self(sizes.collect())
    }

    /// The bits of one value, where anything gives them. `span` counts a range of addresses.
    pub(super) fn bits(
        &self,
        row: &Row,
        ty: DataType,
        span: Option<u32>,
    ) -> Result<Option<u32>, String> {
        if ty.family == Family::Bool {
            let many = |(column, ..): &(usize, _, _)| Some(parse(row.text(*column)?)?.0 > 2);
            return match span.is_some_and(|span| span > 1)
                || self.0.iter().filter_map(many).any(|many| many)
            {
                true => Err("it stands for several bits: give each a row".into()),
                false => Ok(ty.bits),
            };
        }
        let mut stated = Vec::new();
        for (column, heading, unit) in &self.0 {
            let Some(text) = row.text(*column) else { continue };
            let (number, own_unit) = parse(text).ok_or(format!("`{text}` is not a size"))?;
            match (own_unit.or(*unit), total_bits(ty)) {
                (Some(unit), _) => stated.push((number * unit, format!("the size `{text}`"))),
                (None, Some(bits)) if bits <= 16 && number == 1 => {}
                (None, Some(_)) => return Err(format!("its type does not have the size `{text}`")),
                (None, None) if number == 1 => stated.push((16, format!("the size `{text}`"))),
                (None, None) => {
                    return Err(format!(
                        "the size `{text}` may count registers or bytes: head the column \
                         `{heading} (registers)` or `{heading} (bytes)`"
                    ));
                }
            }
        }
        stated.extend(span.map(|span| (span * 16, "its range of addresses".into())));
        let Some(total) = total_bits(ty).or(stated.first().map(|(bits, _)| *bits)) else {
            return Ok(None);
        };
        let registers = total.div_ceil(16);
        match stated.iter().find(|(bits, _)| bits.div_ceil(16) != registers) {
            Some((bits, source)) => Err(format!(
                "{source} is {} bytes, but the value takes {}",
                bits.div_ceil(8),
                total.div_ceil(8)
            )),
            None => Ok(ty.bits.or(Some(total))),
        }
    }
}
