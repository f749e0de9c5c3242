//! What a read clears is returned by that read, and by no other.

use std::collections::{BTreeMap, BTreeSet};

use super::Findings;
use super::places::{covered, extent, key};
use crate::diagnostic::Diagnostic;
use crate::ir::{Device, Field, GroupId, Span, Table};
use crate::plan::Planner;

pub(super) fn check(device: &Device, planner: &Planner, findings: &Findings) {
    let mut clearing: BTreeMap<(Table, u32), &Field> = BTreeMap::new();
    let mut groups: BTreeSet<GroupId> = BTreeSet::new();
    for field in device.fields.iter().filter(|field| field.clears) {
        groups.insert(field.group);
        for at in covered(device, field.span) {
            clearing.entry((field.span.table, at)).or_insert(field);
        }
    }
    let within = |span: Span| {
        let addresses = covered(device, span);
        clearing.range((span.table, addresses.start)..(span.table, addresses.end))
    };
    for field in device.fields.iter().filter(|field| field.readable) {
        if let Some((_, other)) = within(field.span).find(|(_, it)| it.group != field.group) {
            findings.add(
                Diagnostic::error(format!(
                    "reading `{}` would clear `{}` without returning it",
                    field.path, other.path
                ))
                .at(&key(field, "at"), format!("is read from {}", extent(device, field.span)))
                .at_key(&key(other, "clears"), "shares a register with it")
                .help(format!("move it into the group `{}`", device[other.group].name)),
            );
        }
    }
    for group in groups {
        let mut read = BTreeSet::new();
        let plan = planner.group(group);
        if let Some((_, field)) = plan.spans().flat_map(within).find(|(at, _)| !read.insert(*at)) {
            findings.add(
                Diagnostic::error(format!(
                    "`{}` would be read twice, and the first read clears it",
                    field.path
                ))
                .at_key(&key(field, "clears"), "is needed by two requests of its group")
                .help(
                    "the fields that share its register, or that it vouches for, must fit one \
                     request and have the same `when`",
                ),
            );
        }
    }
}
