//! Workbooks in xlsx.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::cells::{Cell, Row};
use super::header;
use crate::import::Error;
use crate::import::yaml::one_line;

/// A sheet is 16,384 columns wide, and one stray cell must not cost that for every row.
const MAX_COLUMNS: u32 = 256;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Whether the file is a zip archive, or a compound file as an xls or an encrypted workbook is.
pub(in crate::import) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

/// The name and rows of the sheet that is asked for, or of the only one with a register table.
pub(super) fn sheet(bytes: &[u8], wanted: Option<&str>) -> Result<(String, Vec<Row>), Error> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(unreadable)?;
    let sheets = workbook.sheets_metadata().to_vec();
    if let Some(wanted) = wanted {
        let found = sheets.iter().find(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase());
        let name = found.map(|sheet| sheet.name.clone()).ok_or_else(|| {
            let names = list(sheets.iter().map(|sheet| &sheet.name));
            Error::Invalid(format!("it has no sheet `{}`, only {names}", one_line(wanted)))
        })?;
        return Ok((name.clone(), rows(&mut workbook, &name).map_err(unreadable)?));
    }
    let mut tables = Vec::new();
    for sheet in sheets {
        if sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible {
            let rows = rows(&mut workbook, &sheet.name).map_err(unreadable)?;
            tables.extend(header::find(&rows).is_ok().then_some((sheet.name, rows)));
        }
    }
    if tables.len() > 1 {
        let names = list(tables.iter().map(|(name, _)| name));
        return Err(Error::Ambiguous(format!(
            "the sheets {names} each hold a register table: choose one with --sheet"
        )));
    }
    tables.pop().ok_or_else(header::missing)
}

fn list<'a>(names: impl Iterator<Item = &'a String>) -> String {
    names.map(|name| format!("`{}`", one_line(name))).collect::<Vec<_>>().join(", ")
}

fn unreadable(error: XlsxError) -> Error {
    let why = one_line(&error.to_string());
    Error::Invalid(format!("it cannot be read as xlsx ({why}): save it again as xlsx or CSV"))
}

fn rows(workbook: &mut Workbook, name: &str) -> Result<Vec<Row>, XlsxError> {
    let merged = workbook.merge_cells_by_sheet_name(name)?;
    let mut rows: BTreeMap<u32, Vec<Cell>> = BTreeMap::new();
    let mut reader = workbook.worksheet_cells_reader(name)?;
    while let Some(found) = reader.next_cell_with_formula()? {
        let (row, column) = found.pos;
        let cell = match (cell(&found.value), found.formula) {
            // A program that writes a workbook may leave a formula without its result.
            (_, Some(formula)) if found.value == DataRef::Empty => {
                Cell::new(&format!("={formula}"))
            }
            (cell, _) => cell,
        };
        if !cell.text.is_empty() && column < MAX_COLUMNS {
            put(rows.entry(row).or_default(), column, cell);
        }
    }
    // A cell that is merged down its column, such as one scale for three phases, is each row's.
    for area in merged.iter().filter(|area| area.start.0 < area.end.0) {
        let (top, column) = area.start;
        if let Some(cell) = rows.get(&top).and_then(|row| row.get(column as usize)).cloned() {
            rows.range_mut(top..=area.end.0).for_each(|(_, row)| put(row, column, cell.clone()));
        }
    }
    Ok(rows.into_iter().map(|(row, cells)| Row { number: row as usize + 1, cells }).collect())
}

fn put(row: &mut Vec<Cell>, column: u32, cell: Cell) {
    let column = column as usize;
    row.resize(row.len().max(column + 1), Cell::default());
    row[column] = cell;
}

fn cell(value: &DataRef) -> Cell {
    match value {
        DataRef::Int(number) => Cell { text: number.to_string(), is_number: true },
        DataRef::Float(number) => {
            // A spreadsheet shows 15 digits, which hides the error of a formula such as `=0.1*3`.
            let shown = format!("{number:.14e}").parse().unwrap_or(*number);
            Cell { text: shown.to_string(), is_number: true }
        }
        DataRef::String(text) => Cell::new(text),
        DataRef::SharedString(text) => Cell::new(text),
        DataRef::Bool(value) => Cell::new(&value.to_string()),
        // Typing `1/10` or `1.5` can make a date, whose serial number must not pass for a scale.
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            Cell::new("(a date)")
        }
        DataRef::Error(error) => Cell::new(&error.to_string()),
        DataRef::Empty => Cell::default(),
    }
}
