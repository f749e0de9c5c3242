//! A row's scale, offset and unit.

use meterc_runtime::Decimal;

use super::cells::Row;
use super::columns::{Columns, SCALING};
use super::header::Role;
use super::number::{Notation, power_of_ten};
use crate::import::Error;

/// How the table scales its values.
#[derive(Debug)]
pub(super) struct Scaling {
    column: Option<usize>,
    role: Role,
    offset: Option<usize>,
    unit: Option<usize>,
    notation: Notation,
}

#[derive(Debug)]
pub(super) struct Scaled {
    pub scale: Decimal,
    pub offset: Decimal,
    pub unit: String,
}

const TIMES: [char; 8] = ['x', 'X', 'х', 'Х', '×', '*', '·', ' '];

impl Scaling {
    /// `offset` is the column of what is added to values. What it assumes goes into `doubts`.
    pub(super) fn new(
        columns: &Columns,
        rows: &[&Row],
        offset: Option<usize>,
        doubts: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let column = SCALING.into_iter().find_map(|role| columns.one(role));
        let numbers = rows.iter().flat_map(|row| [row.get(column), row.get(offset)]).flatten();
        let role = column.map_or(Role::Multiplier, |column| columns.role(column));
        let unit = columns.one(Role::Unit);
        let scaling = Self { column, role, offset, unit, notation: Notation::of(numbers) };
        if let Some(offset) = offset.filter(|_| rows.iter().any(|row| row.get(offset).is_some())) {
            doubts
                .push(format!("`{}` is taken to be added after scaling", columns.heading(offset)));
        }
        let (Some(column), Role::Scale | Role::Gain) = (column, role) else { return Ok(scaling) };

        // Nobody divides by a fraction, so one fraction shows that the column multiplies.
        let factors: Vec<(usize, Decimal)> = rows
            .iter()
            .filter_map(|row| Some((row.number, scaling.number(row, column)?.ok()?)))
            .collect();
        if factors.iter().any(|(_, factor)| !factor.is_zero() && factor.abs() < Decimal::ONE) {
            return Ok(scaling);
        }
        let heading = columns.heading(column);
        if let Some((row, factor)) = factors.iter().find(|(_, factor)| *factor <= Decimal::ZERO) {
            return Err(Error::Ambiguous(format!(
                "`{heading}` is {factor} in row {row}, which may be a power of ten: head the \
                 column `Multiplier`, `Divisor` or `Power of ten`"
            )));
        }
        match factors.iter().find(|(_, factor)| *factor != Decimal::ONE) {
            Some((row, factor)) if role == Role::Gain => {
                return Err(Error::Ambiguous(format!(
                    "`{heading}` is {factor} in row {row}, which may multiply or divide the raw \
                     value: head the column `Multiplier` or `Divisor`"
                )));
            }
            Some(_) => doubts.push(format!(
                "`{heading}` is taken to multiply the raw value: if it divides, head it `Divisor`"
            )),
            None => {}
        }
        Ok(scaling)
    }

    fn number(&self, row: &Row, column: usize) -> Option<Result<Decimal, String>> {
        let cell = row.get(column)?;
        Some(self.notation.for_cell(cell).parse(cell.text.trim_matches(TIMES)))
    }

    pub(super) fn read(&self, row: &Row) -> Result<Scaled, String> {
        // A resolution may come with its unit: `0.1 V`.
        let with_unit = || {
            let text = row.text(self.column).filter(|_| self.role == Role::Multiplier)?;
            let (scale, unit) = self.split_unit(text).ok()?;
            let agrees = row.text(self.unit).map_or(unit != "%", |own| own == unit);
            (unit != text && agrees).then_some((scale, unit))
        };
        let (stated, unit_of_scale) = match self.factor(row) {
            Ok(scale) => (scale, ""),
            Err(why) => with_unit().ok_or(format!("the scale {why}"))?,
        };
        let offset = self.offset.and_then(|column| self.number(row, column)).transpose();
        let offset = offset.map_err(|why| format!("the offset {why}"))?.unwrap_or_default();
        let text = row.text(self.unit).unwrap_or(unit_of_scale);
        let (in_unit, unit) = self.split_unit(text)?;
        if stated != Decimal::ONE && in_unit != Decimal::ONE && stated != in_unit {
            return Err(format!("the unit `{text}` has a scale, and the row has another"));
        }
        let scale = if stated == Decimal::ONE { in_unit } else { stated };
        Ok(Scaled { scale, offset, unit: unit.into() })
    }

    fn factor(&self, row: &Row) -> Result<Decimal, String> {
        let (Some(column), Some(text)) = (self.column, row.text(self.column)) else {
            return Ok(Decimal::ONE);
        };
        let fraction = text.strip_prefix("1/").filter(|_| self.role != Role::Divisor);
        if let Some(divisor) = fraction.or(text.strip_prefix(['/', '÷'])) {
            return reciprocal(self.notation.parse(divisor.trim())?);
        }
        let number = self.number(row, column).unwrap_or(Ok(Decimal::ONE))?;
        let power = |sign: i32| {
            let power = number.to_string().parse::<i8>().ok();
            let factor = power.and_then(|power| power_of_ten(sign * i32::from(power)));
            factor.ok_or(format!("`{text}` is not a small whole number"))
        };
        match self.role {
            Role::Decimals => power(-1),
            Role::PowerOfTen => power(1),
            _ if number.is_zero() => Err("is zero".into()),
            Role::Divisor => reciprocal(number),
            _ => Ok(number),
        }
    }

    /// Takes the scale out of `0.1 V`, `1/10 V`, `10^-1 V` and `V/10`.
    fn split_unit<'a>(&self, text: &'a str) -> Result<(Decimal, &'a str), String> {
        let numeric = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',');
        let parse = |number| self.notation.parse(number).map_err(|why| format!("the unit's {why}"));
        let bare = text.trim_start_matches(TIMES);
        if let Some((factor, unit)) = bare.split_once(' ') {
            match factor.strip_prefix("1/").filter(|divisor| divisor.chars().all(numeric)) {
                Some(divisor) if divisor.starts_with("10") => {
                    return Ok((reciprocal(parse(divisor)?)?, unit));
                }
                None if factor.starts_with("10^") => return Ok((parse(factor)?, unit)),
                _ => {}
            }
        }
        let (number, rest) = bare.split_at(bare.find(|c| !numeric(c)).unwrap_or(bare.len()));
        let rest = rest.trim_start_matches([' ', '×', '*', '·']);
        let is_unit = rest.chars().next().is_none_or(|c| c.is_alphabetic() || "°%".contains(c));
        if number.contains(|c| matches!(c, '1'..='9')) && is_unit && !rest.contains(' ') {
            return Ok((parse(number)?, rest));
        }
        let bare = text.trim_end_matches(')');
        let (unit, number) = bare.split_at(bare.trim_end_matches(numeric).len());
        let is_factor =
            number.starts_with("10") || number.starts_with("0.") || number.starts_with("0,");
        match unit.trim_end().strip_suffix('/') {
            Some(unit) if is_factor => {
                Ok((reciprocal(parse(number)?)?, unit.trim_end_matches([' ', '1'])))
            }
            // `V*10` is tenths of a volt in some tables, and tens in others.
            None if is_factor && unit.trim_end().ends_with(TIMES) => {
                Err(format!("the unit `{text}` holds a factor: move it to a `Multiplier` column"))
            }
            _ => Ok((Decimal::ONE, text)),
        }
    }
}

fn reciprocal(divisor: Decimal) -> Result<Decimal, String> {
    let factor = Decimal::ONE.checked_div(divisor).map(|factor| factor.normalize());
    // A quotient that uses every digit was rounded.
    factor
        .filter(|factor| factor.scale() < 20 && !factor.is_zero())
        .ok_or(format!("1/{divisor} is not exact in decimal"))
}
