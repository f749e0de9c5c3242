//! Where records go.

use meterc_codegen::value::Value;

use super::file::Export;
use super::format::{Lines, Shape, Stored};
use crate::failure::Failure;
use crate::output;
use crate::output::table::{self, Table};

/// The rows that a table holds back to learn the widths of its columns.
const MEASURED_ROWS: usize = 32;

pub(crate) struct Sink<'a>(Kind<'a>);

enum Kind<'a> {
    Table { shape: Shape<'a>, table: Table, rows: usize },
    Lines { lines: Lines<'a>, header: String },
    File(Export<'a>),
}

impl<'a> Sink<'a> {
    /// Stdout, in a stored format or else as a table.
    pub(crate) fn stdout(shape: Shape<'a>, format: Option<Stored>) -> Self {
        let Some(format) = format else {
            let (mut table, columns) = (Table::default(), shape.columns(&Value::None));
            table.row(columns.iter().map(|column| &column.name));
            if columns.iter().any(|column| column.unit.is_some()) {
                table.row(columns.iter().map(|column| column.unit.unwrap_or_default()));
            }
            return Self(Kind::Table { shape, table, rows: 0 });
        };
        let lines = Lines::new(shape, format);
        Self(Kind::Lines { header: lines.header(), lines })
    }

    pub(crate) fn file(export: Export<'a>) -> Self {
        Self(Kind::File(export))
    }

    pub(super) fn export(&self) -> Option<&Export<'a>> {
        if let Kind::File(export) = &self.0 { Some(export) } else { None }
    }

    pub(super) fn put(&mut self, record: &Value) -> Result<(), Failure> {
        match &mut self.0 {
            Kind::Table { shape, table, rows } => {
                table.row(shape.columns(record).iter().map(|it| table::cell(&it.value, None)));
                *rows += 1;
                if *rows >= MEASURED_ROWS { output::print(&table.take()) } else { Ok(()) }
            }
            Kind::Lines { lines, header } => {
                output::print(&(std::mem::take(header) + &lines.line(record)))
            }
            Kind::File(export) => export.append(record),
        }
    }

    /// Writes what is held back. A header without records is written only for a `complete` download.
    pub(super) fn close(&mut self, complete: bool) -> Result<(), Failure> {
        match &mut self.0 {
            Kind::Table { table, rows, .. } if complete || *rows > 0 => {
                output::print(&table.take())
            }
            Kind::Lines { header, .. } if complete => output::print(header),
            Kind::File(export) => export.close(complete),
            Kind::Table { .. } | Kind::Lines { .. } => Ok(()),
        }
    }
}
