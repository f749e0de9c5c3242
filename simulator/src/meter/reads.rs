//! Which reads a meter answers.

use meterc_codegen::ir::{Span, Table};

use super::map::{overlap, place};
use super::{Code, State};

/// What a description has where it does not list its functions.
const DEFAULT_FUNCTIONS: [u8; 8] = [1, 2, 3, 4, 5, 6, 15, 16];

impl State {
    /// Whether function 4 reads the holding registers: the description lists it, and gives it
    /// nothing else to read.
    pub(super) fn mirrors_holding(&self) -> bool {
        self.map.reads(Table::Input).always.is_empty()
            && self.device.link.functions != DEFAULT_FUNCTIONS
            && self.device.archives.iter().all(|archive| archive.window.table != Table::Input)
    }

    pub(super) fn is_readable(&self, span: Span) -> bool {
        self.holds_fields(span) || self.in_window(span)
    }

    fn holds_fields(&self, span: Span) -> bool {
        let (reads, request) = (self.map.reads(span.table), place(&self.device, span));
        let exists = |at: usize| {
            reads.always.get(at) == Some(&true)
                || reads.conditional.iter().any(|(place, id)| {
                    place.contains(&at) && self.registers.allow(&self.device[*id].when)
                })
        };
        request.clone().all(exists)
            && reads.blocks.iter().all(|block| *block == request || !overlap(block, &request))
    }

    pub(super) fn read(&mut self, span: Span) -> Result<Vec<u8>, Code> {
        if self.in_window(span) {
            return self.read_window(span);
        }
        if !self.holds_fields(span) {
            return Err(Code::ADDRESS);
        }
        let request = place(&self.device, span);
        let image = self.registers.table(span.table)[request.clone()].to_vec();
        for (place, field) in &self.map.reads(span.table).clearing {
            if overlap(place, &request) {
                self.registers.clear(*field);
            }
        }
        Ok(image)
    }
}
