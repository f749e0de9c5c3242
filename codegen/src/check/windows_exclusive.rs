//! No field is read from an archive's window, and archives that share one can be told apart.

use std::collections::HashMap;

use super::Findings;
use super::places::{extent, key};
use crate::diagnostic::Diagnostic;
use crate::ir::{Action, Archive, Condition, Device, Field, Span};

/// The most addresses that one request for registers covers.
const LONGEST_READ: u32 = 250;

pub(super) fn check(device: &Device, findings: &Findings) {
    let mut fields: Vec<(Span, &Field)> = (device.field_ids())
        .filter(|id| device[*id].readable)
        .map(|id| (device.least_read(id), &device[id]))
        .collect();
    fields.sort_by_key(|(span, _)| *span);
    let mut procedures = HashMap::new();
    for archive in &device.archives {
        let window = span(device, archive);
        let start = |span: Span| (span.table, u32::from(span.address));
        let earliest = u32::from(window.address).saturating_sub(LONGEST_READ);
        let near =
            &fields[fields.partition_point(|(span, _)| start(*span) < (window.table, earliest))..];
        let mut near = near
            .iter()
            .take_while(|(span, _)| start(*span) < (window.table, device.end_of(window)));
        if let Some((span, field)) =
            near.find(|(span, _)| device.end_of(*span) > window.address.into())
        {
            findings.add(
                Diagnostic::error(format!(
                    "`{}` overlaps the window of `{}`",
                    field.path, archive.name
                ))
                .at(&key(field, "at"), format!("is read from {}", extent(device, *span)))
                .at(
                    &archive.about.origin.key("window").key("at"),
                    format!("takes {}", extent(device, window)),
                ),
            );
        }
        let writes = archive.select.iter().chain(&archive.seek).filter_map(|step| {
            let Action::Write { field, data, .. } = &step.action else { return None };
            Some((*field, data))
        });
        let when = archive.when.as_ref().map(Condition::meaning);
        let procedure = (window.table, window.address, when, writes.collect::<Vec<_>>());
        if let Some(other) = procedures.insert(procedure, archive) {
            findings.add(
                Diagnostic::error(format!(
                    "`{}` would return the records of `{}`",
                    archive.name, other.name
                ))
                .at_key(&archive.about.origin, "has the same window and writes the same values")
                .at_key(&other.about.origin, "as this one")
                .help("its `select` or `seek` must tell the meter which archive is meant"),
            );
        }
    }
}

fn span(device: &Device, archive: &Archive) -> Span {
    let window = archive.window;
    let record = device.record(archive.record).padded_size() as u32 / 2;
    let count = u32::from(window.stride) * (u32::from(window.slots) - 1) + record;
    Span { table: window.table, address: window.address, count }
}
