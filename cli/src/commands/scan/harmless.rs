//! The reads that may be sent to a meter of any known model.

use meterc_codegen::Device;
use meterc_codegen::ir::{Span, Table};
use meterc_runtime::profile::Read;

/// A read that is harmless in one model may clear a flag, or fetch a password, in another.
pub(super) struct Harmless<'a> {
    forbidden: Vec<(&'a Device, Span)>,
}

impl<'a> Harmless<'a> {
    pub(super) fn new(models: &'a [Device]) -> Self {
        let forbidden = models.iter().flat_map(|model| {
            let touchy = model.field_ids().filter(|id| model[*id].clears || model[*id].secret);
            touchy.map(move |id| (model, model.least_read(id)))
        });
        Self { forbidden: forbidden.collect() }
    }

    /// Many meters answer functions 3 and 4 from the same registers, and 1 and 2 from the same
    /// bits, so what is forbidden in one table is forbidden in its twin.
    pub(super) fn allows(&self, read: Read) -> bool {
        !self.forbidden.iter().any(|(model, span)| {
            let asked = Span { address: read.address, count: read.count.into(), ..*span };
            span.table.holds_bits() == (read.function <= Table::Discrete.read_function())
                && u32::from(asked.address) < model.end_of(*span)
                && u32::from(span.address) < model.end_of(asked)
        })
    }

    /// The read that asks whether anyone is there, and reads of other shapes for settling late
    /// replies. A refusal serves as well as an answer, so any harmless address will do.
    pub(super) fn knock(&self) -> Option<(Read, [Read; 4])> {
        let at = (0..u16::MAX - 1).find(|at| self.allows(Read::new(3, *at, 2)))?;
        let probes = [(4, 1), (3, 2), (4, 2), (3, 1)];
        Some((Read::new(3, at, 1), probes.map(|(function, count)| Read::new(function, at, count))))
    }
}
